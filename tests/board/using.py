"""What a user does on the page, and sees there."""

from playwright.sync_api import expect

from tests.board.running import hold, piece


def station(page, number):
    return page.locator(".station", has=page.get_by_label(f"Station {number}", exact=True))


def expect_tasks(page, number, ids, lane=None):
    within = f'.bar[data-lane="{lane}"] ' if lane else ""
    expect(station(page, number).locator(f"{within}.task b")).to_have_text(list(ids))


def expect_status(page, text):
    expect(page.locator("#status")).to_contain_text(text)


def expect_changes(page, summary, *entries):
    section = page.locator('#panel [data-key="changes"]')
    expect(section.locator("h2")).to_contain_text(summary)
    expect(section.locator(".move")).to_have_text(list(entries))


def drag(page, id_, target, **options):
    hold(page, piece(page, id_).first, target, **options)
    page.mouse.up()


def field(page, label):
    return page.get_by_role("textbox", name=label, exact=True)


def enter(page, label, text):
    field(page, label).fill(text)
    page.keyboard.press("Enter")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def press(page, *names):
    for name in names:
        button(page, name).click()


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def download(page, name, folder):
    if name != "Save board":
        page.get_by_text("Download", exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def choose_file(page, path):
    page.locator("#file").set_input_files(path)
    expect(page.locator("#upload-name")).to_have_text(path.name)
