def test_an_unknown_api_route_answers_in_json_and_a_page_in_html(db, client):
    assert client.get("/api/v1/nothing/").json() == {"detail": "Not found."}
    assert "This page does not exist" in client.get("/nothing/").text
