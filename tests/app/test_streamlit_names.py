"""The app leans on names that Streamlit does not promise to keep. Most would fail silently."""

import ast
import re
import tomllib
from dataclasses import fields
from inspect import signature
from pathlib import Path
from pkgutil import resolve_name

import streamlit
from streamlit import config
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext

from tests.pages import ROOT

SOURCES = {
    path: path.read_text(encoding="utf-8")
    for folder in ("sketchviz", "pages")
    for path in (ROOT / folder).rglob("*")
    if path.suffix in {".py", ".js", ".css"}
}
EVERYTHING = "\n".join(SOURCES.values())


def python_names(source):
    """All that is imported from Streamlit, and every attribute of it that is read or replaced."""
    nodes, imported = list(ast.walk(ast.parse(source))), {"st": "streamlit"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("streamlit"):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


def test_python_names_exist_in_streamlit_s_own_source():
    modules = [text for path, text in SOURCES.items() if path.suffix == ".py"]
    names = {name for text in modules if "streamlit" in text for name in python_names(text)}
    assert "streamlit.net_util.get_external_ip" in names
    for name in names:
        resolve_name(name)
    # Replacing a function creates its name, so look in the file.
    for owner, name in re.findall(r"^ +(\w+_util)\.(\w+) = ", EVERYTHING, re.MULTILINE):
        assert f"def {name}(" in Path(resolve_name(f"streamlit.{owner}").__file__).read_text(
            "utf-8"
        )


def test_what_is_read_from_a_script_s_context_exists():
    used = set(re.findall(r'get_script_run_ctx\(.*?\), "(\w+)"', EVERYTHING))  # by `getattr`
    assert "uploaded_file_mgr" in used
    known = {field.name for field in fields(ScriptRunContext)} | set(dir(ScriptRunContext))
    assert used | {"session_id"} <= known
    signature(MemoryUploadedFileManager.remove_file).bind("self", "session", "file")


def test_options_exist():
    def keys(table):
        for key, value in table.items():
            yield from (f"{key}.{k}" for k in keys(value)) if isinstance(value, dict) else [key]

    used = set(keys(tomllib.loads((ROOT / ".streamlit/config.toml").read_text("utf-8"))))
    text = EVERYTHING + (ROOT / "docs/hosting.md").read_text("utf-8")
    used |= set(re.findall(r'(?:--|get_option\("|`)((?:server|browser|client)\.\w+)', text))
    assert {"global.maxCachedMessageAge", "server.xsrfCookieSameSite"} <= used
    assert used - set(config.get_config_options()) == set()


def test_names_in_the_page_exist_in_streamlit_s_scripts():
    used = set(re.findall(r"""(?:data-testid[*^]?=["']?|[\s>(,"']\.)(st[A-Z]\w+)""", EVERYTHING))
    assert "stMain" in used
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    bundle = "".join(path.read_text("utf-8") for path in scripts)
    assert used - set(re.findall(r"\bst[A-Z]\w+", bundle)) == set()
    assert "st-key-" in bundle
