from axe_playwright_python.sync_playwright import Axe


def assert_accessible(page):
    """Streamlit's folded menu nests its list wrongly, which no option or style can mend."""
    all_but_menu = {"exclude": [["[data-testid=stSidebarNavItems]"]]}
    violations = Axe().run(page, context=all_but_menu).response["violations"]
    grave = [v for v in violations if v["impact"] in ("serious", "critical")]
    assert [(v["id"], node["html"][:200]) for v in grave for node in v["nodes"]] == []
