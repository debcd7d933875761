"""Read a photograph as phones and cameras save it, and keep only its middle square, very small."""

import io
from contextlib import suppress
from threading import Lock

import numpy as np
from PIL import (
    ExifTags,
    Image,
    ImageFile,
    ImageOps,
    ImageStat,
    JpegImagePlugin,
    PngImagePlugin,
    WebPImagePlugin,
)

from sketchviz.problems.picture import PHOTO_SIDE, Photo

MOST_BYTES, MOST_PIXELS = 50_000_000, 65_000_000
FORMATS = "JPEG, PNG or WebP"
_READERS: dict[bytes, type[ImageFile.ImageFile]] = {
    b"\xff\xd8\xff": JpegImagePlugin.JpegImageFile,
    b"\x89PNG": PngImagePlugin.PngImageFile,
    b"RIFFWEBP": WebPImagePlugin.WebPImageFile,
}
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")
_ROUGH_SIDE = 4 * PHOTO_SIDE  # to which pixels are averaged, before a better filter takes over
_STRIP_ROWS = 16  # of the averaged picture
_DARKEST = 10  # root mean square, of 255; below it the simulated noise outweighs the picture
_decoding = Lock()  # one at a time, since the largest take some hundred megabytes


def read_photo(data: bytes, name: str) -> Photo:
    """Upright, in sRGB, and white where it is transparent. A ValueError names file and cause."""
    check_size(len(data), name)
    start = data[:4] + data[8:12]
    reader = next((_READERS[magic] for magic in _READERS if start.startswith(magic)), None)
    if reader is None:
        raise ValueError(f"{name} {_what_else(data)}")
    with _decoding:
        try:
            image = reader(io.BytesIO(data))  # reads only the header
            width, height = image.size
            small = _small(image) if width * height <= MOST_PIXELS else None
        except MemoryError:
            raise ValueError(f"{name} is too large for the memory that is free.") from None
        except Exception:  # Pillow's decoders raise errors of many kinds
            raise ValueError(f"{name} is damaged or incomplete, and cannot be read.") from None
    if small is None:
        raise ValueError(
            f"{name} has {width:,} × {height:,} pixels. The limit is "
            f"{MOST_PIXELS // 10**6} megapixels."
        )
    if ImageStat.Stat(small.convert("L")).rms[0] < _DARKEST:
        raise ValueError(f"{name} is almost black, so noise would drown it.")
    return Photo(small.tobytes())


def check_size(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"{name} is larger than the limit of {MOST_BYTES // 10**6} MB.")


def _what_else(data: bytes) -> str:
    if not data:
        return "is empty."
    if data[4:8] == b"ftyp" and data[8:12] in _HEIC_BRANDS:
        return "is a HEIC photograph, which cannot be read here. Export it as a JPEG first."
    return f"is not a {FORMATS} file."


def _small(image: Image.Image) -> Image.Image:
    image.draft(None, (_ROUGH_SIDE, _ROUGH_SIDE))  # a JPEG then decodes at down to ⅛ size
    image.load()
    square = _in_srgb(_middle_square(image), image.info.get("icc_profile"))
    small = square.resize((PHOTO_SIDE, PHOTO_SIDE), Image.Resampling.LANCZOS)
    with suppress(Exception):  # a picture with unreadable EXIF data is still a picture
        turn = ExifTags.Base.Orientation
        small.getexif()[turn] = image.getexif().get(turn, 1)
        ImageOps.exif_transpose(small, in_place=True)
    return small


def _middle_square(image: Image.Image) -> Image.Image:
    """In RGB or CMYK, averaged down in strips, so that no second copy of the whole is made."""
    factor = max(1, min(image.size) // _ROUGH_SIDE)
    side = min(image.size) // factor
    left, top = ((length - side * factor) // 2 for length in image.size)
    square = Image.new("CMYK" if image.mode == "CMYK" else "RGB", (side, side))
    for row in range(0, side, _STRIP_ROWS):
        end = min(row + _STRIP_ROWS, side)
        strip = image.crop((left, top + row * factor, left + side * factor, top + end * factor))
        square.paste(_opaque(strip).reduce(factor), (0, row))
    return square


def _opaque(strip: Image.Image) -> Image.Image:
    if strip.mode.startswith("I"):  # 16-bit grey, which `convert` would clip at 255
        levels = np.asarray(strip)
        levels = np.where(levels == strip.info.get("transparency", -1), 255, levels >> 8)
        strip = Image.fromarray(levels.astype(np.uint8))
    if strip.has_transparency_data:
        white = Image.new("RGBA", strip.size, "white")
        strip = Image.alpha_composite(white, strip.convert("RGBA"))
    return strip if strip.mode in ("RGB", "CMYK") else strip.convert("RGB")


def _in_srgb(square: Image.Image, profile: bytes | None) -> Image.Image:
    if profile:
        from PIL import ImageCms

        with suppress(ImageCms.PyCMSError, ImportError):  # the plain conversion is then near enough
            srgb = ImageCms.createProfile("sRGB")
            square = (
                ImageCms.profileToProfile(square, io.BytesIO(profile), srgb, outputMode="RGB")
                or square
            )
    return square.convert("RGB")
