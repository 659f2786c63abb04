"""From choosing the files to a finished Compare page, in Chromium."""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.instances import skewed, write_csv
from benchmarks.measure import duration
from benchmarks.sections import Rows
from tests.browser.driver import QUIET, Officer, find_chromium, serving


def upload_to_compare(most: int) -> Rows:
    with TemporaryDirectory() as folder, serving() as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        for agents in (size for size in (2_000, 100_000) if size <= most):
            choices, capacities = write_csv(skewed(agents), Path(folder))
            officer, uploads, clicks = Officer(browser, url), [], []
            for _ in range(4):
                officer.go("Start")
                start = time.perf_counter()
                officer.open_files(choices, capacities, wait=False)
                officer.page.get_by_text("The choices were read like this").wait_for()
                officer.page.locator(".js-plotly-plot .annotation").first.wait_for()
                uploads.append(time.perf_counter() - start)
                officer.settle()
                officer.tab("Who gets what")
                start = time.perf_counter()
                officer.press("Only those who differ")
                clicks.append(time.perf_counter() - start - officer.QUIET_SPELL / 1000)
                officer.tab("Who makes room")
            link = officer.link_to("Lottery")
            start = time.perf_counter()
            link.click()
            officer.page.locator(".js-plotly-plot .barlayer .point").first.wait_for()
            lottery = time.perf_counter() - start
            officer.context.close()
            yield {
                "agents": f"{agents:,}",
                "upload to Compare": duration(median(uploads[1:])),
                "the same, in a new browser": duration(uploads[0]),
                "a click that changes no input": duration(median(clicks)),
                "Lottery's first picture": duration(lottery),
            }
