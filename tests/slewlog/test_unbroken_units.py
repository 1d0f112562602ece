from django.template import Context, Template


def test_a_typed_number_stays_with_its_unit_and_the_text_stays_text():
    shown = Template("{{ text|unbroken_units }}").render(Context({"text": "<b>100 t at 12 m, 2 tests"}))
    assert shown == "&lt;b&gt;100\u00a0t at 12\u00a0m, 2 tests"
