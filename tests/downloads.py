import csv
import io


def content(response):
    assert response.status_code == 200
    return b"".join(response.streaming_content)


def exported(client, address, **query):
    """A list's CSV export, as a dictionary per row."""
    text = content(client.get(address, {"export": "csv", **query})).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))
