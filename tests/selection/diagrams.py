"""A load diagram drawn with known points: 2,000 kN across 800 pixels, and 1,000 kNm up 500 pixels."""

from io import BytesIO

from PIL import Image, ImageDraw

SIZE = (1000, 700)
CURVE = ((0, 800), (600, 600), (1200, 350), (1800, 0))


def place(axial, moment):
    return 120 + axial * 0.4, 600 - moment * 0.5


def diagram():
    image = Image.new("RGB", SIZE, "white")
    pen = ImageDraw.Draw(image)
    for axial in range(0, 2001, 500):
        pen.line([place(axial, 0), place(axial, 1000)], "grey")
        pen.text((place(axial, 0)[0], 625), str(axial), "black", anchor="mt", font_size=20)
    for moment in range(0, 1001, 200):
        pen.line([place(0, moment), place(2000, moment)], "grey")
        pen.text((95, place(0, moment)[1]), str(moment), "black", anchor="rm", font_size=20)
    pen.line([place(*point) for point in CURVE], "black", 3)
    pen.text((120, 40), "Synthetic diagram: Mk (kNm) over Fa (kN)", "black", font_size=22)
    content = BytesIO()
    image.save(content, "PNG")
    return content.getvalue()
