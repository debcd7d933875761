import io
import struct
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageCms

from sketchviz.problems.photo import MOST_BYTES, read_photo

CORNERS = np.array([[(200, 30, 30), (30, 200, 30)], [(30, 30, 200), (128, 128, 128)]], np.uint8)
UPRIGHT = Image.fromarray(CORNERS).resize((600, 600), Image.Resampling.NEAREST)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def corners(data):
    pixels = np.frombuffer(read_photo(data, "p").rgb, np.uint8).reshape(64, 64, 3)
    return pixels[4::55, 4::55].astype(int)


def png(width, height, depth, kind, rows):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, 0)
    chunks = header, b"IDAT" + zlib.compress(rows), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "stored"),
    [(2, "FLIP_LEFT_RIGHT"), (3, "ROTATE_180"), (6, "ROTATE_90"), (8, "ROTATE_270")],
)
def test_the_middle_square_is_turned_upright(kind, orientation, stored):
    wide, exif = Image.new("RGB", (1000, 600), "yellow"), Image.Exif()
    wide.paste(UPRIGHT, (200, 0))
    exif[ExifTags.Base.Orientation] = orientation
    data = saved(wide.transpose(Image.Transpose[stored]), kind, exif=exif)
    np.testing.assert_allclose(corners(data), CORNERS, atol=6)


def test_each_way_to_store_colours_gives_the_same_ones():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    deep = (np.asarray(UPRIGHT).astype(int) * 257).astype(">u2")
    for data in (
        saved(UPRIGHT.convert("CMYK"), "JPEG"),
        saved(UPRIGHT, "JPEG", progressive=True, icc_profile=srgb),
        saved(UPRIGHT, "JPEG", icc_profile=b"no profile", exif=b"Exif\0\0nonsense"),
        saved(UPRIGHT, "MPO", save_all=True, append_images=[UPRIGHT.rotate(90)]),
        saved(UPRIGHT, "WEBP", save_all=True, append_images=[UPRIGHT.rotate(90)]),
        saved(UPRIGHT.quantize(4), "PNG"),
        png(600, 600, 16, 2, b"".join(b"\0" + row.tobytes() for row in deep)),
    ):
        np.testing.assert_allclose(corners(data), CORNERS, atol=6)
    grey = saved(Image.fromarray(deep[..., 0].astype(np.uint16)), "PNG")
    np.testing.assert_allclose(corners(grey), CORNERS[..., [0, 0, 0]], atol=1)
    assert (corners(saved(Image.new("1", (1, 1), 1), "PNG")) == 255).all()


def test_what_is_transparent_is_white():
    clear = UPRIGHT.convert("RGBA")
    clear.paste((0, 0, 0, 0), (0, 0, 300, 300))
    for data in (
        saved(clear, "PNG"),
        saved(clear, "WEBP"),
        saved(UPRIGHT, "PNG", transparency=(200, 30, 30)),
    ):
        np.testing.assert_allclose(corners(data)[0], [(255, 255, 255), CORNERS[0, 1]], atol=6)


def test_48_megapixels():
    large = Image.fromarray(CORNERS[..., 0]).resize((8064, 6048), Image.Resampling.NEAREST)
    np.testing.assert_allclose(corners(saved(large, "JPEG"))[..., 0], CORNERS[..., 0], atol=2)


REFUSED = {
    "HEIC": lambda: b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
    "empty": bytes,
    "not a JPEG, PNG or WebP": lambda: saved(UPRIGHT, "GIF"),
    "limit of 50 MB": lambda: bytes(MOST_BYTES + 1),
    "30,000 × 30,000 pixels": lambda: png(30_000, 30_000, 8, 0, b""),
    "black": lambda: saved(Image.new("RGB", (80, 80)), "PNG"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(cause):
    with pytest.raises(ValueError, match=f"^holiday.jpg .*{cause}"):
        read_photo(REFUSED[cause](), "holiday.jpg")


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_file_that_is_cut_short_is_refused(kind):
    data = saved(UPRIGHT, kind)
    for length in (14, len(data) // 2):
        with pytest.raises(ValueError, match="damaged"):
            read_photo(data[:length], "p")
