"""Everything that touches Streamlit. A page describes a `Lesson` and calls `show`."""
