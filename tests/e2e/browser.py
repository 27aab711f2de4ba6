"""Debian's Chromium, driven as a person would drive the console."""

import contextlib
import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from conftest import TIMEOUT

# No name resolves, so the browser can reach nothing but the test's own server.
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1280,1000"]


@contextlib.contextmanager
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


class Page:
    def __init__(self, driver, downloads):
        self.driver = driver
        self.downloads = downloads
        driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})

    def open(self, server, place=""):
        self.driver.get(f"{server.url}/#/{place}")

    def until(self, condition):
        wait = WebDriverWait(self.driver, TIMEOUT, 0.05, [StaleElementReferenceException])
        try:
            return wait.until(lambda _: condition())
        except Exception as error:
            raise AssertionError(f"it did not happen; the page says:\n{self.all('body')[0].text}") from error

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def texts(self, selector):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector)

    def shows(self, selector, text):
        self.until(lambda: any(text in each for each in self.texts(selector)))

    def rows(self, label):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((tr) => [...tr.cells].map((c) => c.textContent))",
            f'[aria-label="{label}"] tbody tr')

    def click(self, text):
        path = f'//*[self::a or self::button][normalize-space() = "{text}"]'
        self.until(lambda: [each.click() for each in self.driver.find_elements(By.XPATH, path)[:1]])

    def field(self, label):
        return self.until(lambda: self.driver.find_elements(By.XPATH, f'//label[span = "{label}"]/*[last()]'))[0]

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)

    def write_query(self, text):
        self.find(".compose .cm-content").send_keys(Keys.CONTROL, "a")
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def download(self, name):
        self.click("Download CSV")
        file = self.downloads / name
        self.until(lambda: file.exists() and file.stat().st_size > 0)
        return file.read_bytes().decode("utf-8-sig")

    def faults(self):
        """What scripts threw, and what the content security policy blocked."""
        return [entry for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE" and entry["source"] != "network"]
