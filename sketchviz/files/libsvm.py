"""LIBSVM: a label, then index:value pairs."""

import io
import re
from array import array

import numpy as np

from sketchviz.files.decoding import with_newlines
from sketchviz.files.numbers import is_number, plain_number
from sketchviz.files.options import ReadOptions
from sketchviz.files.table import FileError, Table, quoted

_PAIR = re.compile(r"(\d+|qid):[-+.\w]*")
_PAIRS = re.compile(rb"(?:\d{1,15}:[^\s:_]++\s*+)*+")


def recognises(text: bytes) -> bool:
    start = text[:100_000].decode(errors="ignore").lstrip()
    lines = [line.split("#")[0].split()[:20] for line in start.splitlines()[:20]]
    pairs = [word for words in lines for word in words[1:]]
    labelled = all(is_number(words[0]) for words in lines if words)
    return labelled and bool(pairs) and all(map(_PAIR.fullmatch, pairs))


def read(text: bytes, options: ReadOptions) -> Table:
    from scipy import sparse

    options.limits.check_shape(max(text.count(b"\n"), text.count(b"\r")), 1, text.count(b":"))
    labels, pairs, ends, lines = array("d"), array("d"), array("q", [0]), array("q")
    for number, line in enumerate(io.BytesIO(with_newlines(text)), start=1):
        label, rest = [*line.partition(b"#")[0].split(maxsplit=1), b"", b""][:2]
        if label:
            labels.append(plain_number(label, number))
            pairs.extend(_pairs(rest, number))
            ends.append(len(pairs) // 2)
            lines.append(number)
    indices, values = np.array(pairs[::2], np.intp), np.array(pairs[1::2])
    rows = np.repeat(np.arange(len(labels)), np.diff(ends))
    if (unordered := (np.diff(indices) <= 0) & (np.diff(rows) == 0)).any():
        raise FileError(f"Line {lines[rows[unordered.argmax()]]} has indices that do not rise.")
    first, last = int(indices.min(initial=1)), int(indices.max(initial=0))
    options.limits.check_shape(len(labels), last + 1 - first, len(values))
    features = sparse.csr_array((values, indices - first, ends), (len(labels), last + 1 - first))
    joined = sparse.hstack([features, sparse.csr_array(np.array(labels)[:, None])], format="csr")
    names = [*map(str, range(first, last + 1)), "label"]
    return Table(names, joined, target=len(names) - 1)


def _pairs(text: bytes, line: int) -> list[float]:
    if text.startswith(b"qid:"):
        text = [*text.split(maxsplit=1), b""][1]
    if not _PAIRS.fullmatch(text):
        wrong = next((word for word in text.split() if not _PAIRS.fullmatch(word)), text)
        shown = quoted(wrong[:200].decode(errors="replace"))
        raise FileError(f"Line {line} has {shown}, which is not an index:value pair.")
    words = text.replace(b":", b" ").split()
    try:
        return list(map(float, words))
    except ValueError:
        return [plain_number(word, line) for word in words]
