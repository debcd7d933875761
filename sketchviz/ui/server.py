"""Start Streamlit on the app."""

from streamlit.web import cli

from sketchviz.site_folder import site_folder


def serve(port: int | None, *, open_browser: bool) -> None:
    arguments = ["run", str(site_folder() / "app.py")]
    arguments.append(f"--server.headless={not open_browser}")
    if port is not None:
        arguments.append(f"--server.port={port}")
    cli.main(arguments, prog_name="streamlit")
