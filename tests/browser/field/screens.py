"""Driving the field app as a technician does. Those that record something start and end on the machine's screen."""

import io

from PIL import Image
from playwright.sync_api import expect


def tap(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def type_number(page, number):
    for key in str(number):
        page.locator(f'.keypad [data-key="{key}"]').last.click()


def open_machine(page, machine):
    """As a scan of its label does."""
    page.goto(f"/field/#/machine/{machine.pk}")
    expect(page.get_by_role("heading", name=machine.tag, exact=True)).to_be_visible()


def enter_meter(page, hours):
    type_number(page, hours)
    tap(page, "OK")
    expect(page.get_by_role("button", name="Hour meter")).to_be_visible()


def open_task(page, bearing, task):
    page.locator(f'[data-bearing="{bearing.pk}"] [data-task="{task}"]').click()
    expect(page.get_by_role("button", name="Discard draft")).to_be_visible()


def photo_file(colour="grey", width=320):
    picture = io.BytesIO()
    Image.new("RGB", (width, 240), colour).save(picture, "JPEG")
    return {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": picture.getvalue()}


def add_photo(page, colour="grey"):
    before = page.locator(".photo").count()
    page.locator("input[type=file][multiple]").set_input_files(photo_file(colour))
    expect(page.locator(".photo")).to_have_count(before + 1)


def type_readings(page, readings):
    """Leaves the last one typed and not saved."""
    for index, reading in enumerate(readings):
        if index:
            tap(page, "Next")
        type_number(page, reading)


def type_again(page, number, onward="Next"):
    """Answers the doubt about an unusual reading."""
    tap(page, "Type it again")
    expect(page.get_by_label("Reading", exact=True).locator("b")).to_be_empty()
    type_number(page, number)
    tap(page, onward)


def review(page):
    """From the last point to the review. A reading that is doubted is typed again."""
    reading = page.get_by_label("Reading", exact=True).locator("b").all_inner_texts()
    tap(page, "Review")
    expect(page.locator(".review, dialog")).to_be_visible()
    if page.get_by_role("dialog", name="again").count():
        type_again(page, *reading, "Review")
    expect(page.locator(".review")).to_be_visible()


def pick_bolts(page, numbers, ring="Outer ring, loose"):
    picker = page.locator(".bolt-picker", has_text=ring)
    for number in numbers:
        for stretch in picker.locator("svg [role=button]").all():
            first, _, last = stretch.text_content().partition("\N{EN DASH}")
            if int(first) <= number <= int(last or first):
                stretch.locator("text").click()
                if last:
                    picker.get_by_role("button", name=str(number), exact=True).click()
                break


def save(page):
    """A measurement goes through its review, and is not the baseline."""
    if page.locator(".measure").count():
        review(page)
        if page.get_by_text("Is this the baseline?").count():
            tap(page, "No, a later measurement")
    tap(page, "Save")
    expect(page.locator("[data-saved]")).to_be_visible()


def carry_on(page):
    tap(page, "Continue")
    expect(page.locator("[data-saved]")).to_have_count(0)


def measure(page, bearing, readings, photos=0):
    open_task(page, bearing, "wear_measurement")
    for _ in range(photos):
        add_photo(page)
    type_readings(page, readings)
    save(page)
    carry_on(page)


def record_service(page, bearing, task="raceway_lubrication", photos=0):
    open_task(page, bearing, task)
    if task == "seal_check":
        tap(page, "Sound")
    if task == "bolt_check":
        tap(page, "All tight")
    for _ in range(photos):
        add_photo(page)
    save(page)
    carry_on(page)


def sign(page):
    """Ends the visit, on the home screen."""
    tap(page, "Sign and finish")
    pad = page.get_by_role("img", name="Signature")
    pad.hover(position={"x": 40, "y": 40})
    page.mouse.down()
    pad.hover(position={"x": 200, "y": 90})
    page.mouse.up()
    tap(page, "Finish the visit")
    carry_on(page)


def expect_unsent(page, count):
    expect(page.get_by_role("link", name=f"{count} unsent", exact=True)).to_be_visible()
