"""Formats that are recognised but not read, each with a way to convert it."""

import re

from sketchviz.files.table import FileError, quoted, some

_RESAVE = "save it as xlsx or CSV"
_UNPACK = "unpack it and give the table inside"
_FROM_R = 'in R, load it with {} and save the table with write.csv(x, "x.csv")'
_FROM_PANDAS = 'convert it with pandas.{}(…).to_csv("x.csv")'
_FROM_ARROW = "read it with {}, and save it with pyarrow.parquet.write_table"

# How the file begins, what it is, and what to do.
_FORMATS = (
    (
        rb"\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04-\x10]\0",
        "an old .xls or a locked workbook",
        _RESAVE,
    ),
    (
        rb"MATLAB 7\.3|.{124}(\0\x02IM|\x02\0MI)",
        "a MATLAB 7.3 file, which is HDF5",
        "in MATLAB, save it again with save('x.mat', '-v7')",
    ),
    (
        rb"(.{512}|.{1024}|.{2048})?\x89HDF\r\n",
        "an HDF5 file",
        "read the matrix with h5py or pandas.read_hdf, and save it as npy or CSV",
    ),
    (rb"CDF[\x01\x02\x05]", "a NetCDF file", "read it with xarray, and save it as npy or CSV"),
    (rb"RD[XAB][23]\r?\n", "an RData file", _FROM_R.format("load")),
    (
        rb"X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n(131840|197888)\r?\n",
        "an RDS file",
        _FROM_R.format("readRDS"),
    ),
    (
        rb"\x80[\x02-\x05][\x95c(\]}]",
        "a pickle, which is never loaded",
        "save it as npy, npz or CSV",
    ),
    (rb"\$FL[23]@", "an SPSS file", _FROM_PANDAS.format("read_spss")),
    (rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}", "a SAS file", _FROM_PANDAS.format("read_sas")),
    (rb"SQLite format 3\0", "an SQLite database", _FROM_PANDAS.format("read_sql")),
    (rb"ORC[\0-\x08\x0a\x0b\x0e-\x1f].*\0", "an ORC file", _FROM_PANDAS.format("read_orc")),
    (rb"Obj\x01", "an Avro file", "read it with fastavro, and save it as CSV"),
    (rb"\xff{4}..\0\0\x10\0", "an Arrow stream", _FROM_ARROW.format("pyarrow.ipc.open_stream")),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it with unzstd"),
    (rb"\x04\x22\x4d\x18", "compressed with LZ4", "unpack it with unlz4"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ", "compressed twice", "unpack it once"),
    (rb"%PDF-\d", "a PDF", "copy its table into a spreadsheet, and " + _RESAVE),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*",
        "a picture",
        "to fit its pixels, save them with numpy.save",
    ),
    (
        rb'(\xef\xbb\xbf)?\s*(\{\s*"[^"]*"\s*:|\[\s*(\{\s*"|\[\s*[-\d"][^\]]*\]\s*,))',
        "JSON",
        _FROM_PANDAS.format("read_json"),
    ),
    (
        rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)\b",
        "a web page or XML",
        "open it in a spreadsheet, and " + _RESAVE,
    ),
    (
        rb"([^\n]*\n){2}[RCPrcp][SUHZRsuhzr][AEae] +\d+ +\d+ +\d+[^\n]*\n *\(",
        "a Harwell-Boeing file",
        "read it with scipy.io.hb_read, and save it with scipy.io.mmwrite",
    ),
    (
        rb"# Created by Octave.*\n# (type: sparse|name:.*\n# name:)|Octave-1-[LB]",
        "in Octave’s own format",
        "in Octave, save it again with save -v7",
    ),
)
# A member that gives a zip archive away.
_ARCHIVES = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "Index/Document.iwa": "an Apple Numbers file",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
}


def refuse_known_format(content: bytes) -> None:
    for signature, name, remedy in _FORMATS:
        if re.match(signature, content[:4096], re.DOTALL):
            raise FileError(f"This is {name}; {remedy}.")


def refuse_unless_workbook(members: list[str]) -> None:
    for member, name in _ARCHIVES.items():
        if member in members:
            raise FileError(f"This is {name}; save its table as xlsx or CSV.")
    if any(member.endswith("data.pkl") for member in members):
        raise FileError("This is a PyTorch pickle, which is never loaded; save it as npy or npz.")
    if "[Content_Types].xml" not in members:
        listing = some([quoted(member) for member in members], 3) or "nothing"
        raise FileError(f"This is a zip archive that holds {listing}; {_UNPACK}.")
