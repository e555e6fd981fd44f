"""Reads a web page of kt's as text, and drives it in headless Chromium."""

import json
import re
import shutil
import xml.etree.ElementTree as ElementTree
from html import unescape
from pathlib import Path

import pytest
from harness import call, unused_path
from selenium import webdriver
from selenium.webdriver.common.by import By

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
WIDE, TABLET, PHONE = 1280, 800, 375


def plain(markup):
    return unescape(re.sub(r"<[^>]*>", "", markup)).replace("\xa0", " ")


class Page:
    def __init__(self, path, log=""):
        self.path, self.log = Path(path), log
        self.html = self.path.read_text()
        self.data = json.loads(re.search(r'id="data">(.*?)</script>', self.html, re.S)[1])
        records = (dict(zip(self.data["fields"], row, strict=True)) for row in self.data["records"])
        self.nodes = {node["id"]: node for node in records}
        self.details = {row[0]: row[1:] for row in self.data["details"]}
        self.sections = re.findall(r"<h2>(.*?)</h2>", self.html)
        self.figures = re.findall(r'<figure id="(.*?)"', self.html)

    def cards(self):
        cards = re.findall(r'<article class="card".*?</article>', self.html, re.S)
        return [plain(re.sub(r"<(li|dt|dd|p|/p)\b", r" \g<0>", card)) for card in cards]

    def figure(self, name):
        """Its wide drawing."""
        svg = re.search(rf'<figure id="{name}".*?(<svg.*?</svg>)', self.html, re.S)[1]
        return ElementTree.fromstring(svg)

    def caption(self, name):
        pattern = rf'<figure id="{name}".*?<figcaption>(.*?)</figcaption>'
        return plain(re.search(pattern, self.html, re.S)[1])


def report(result, *arguments):
    path = unused_path("page{}.html")
    return Page(path, call("kt-report", "-o", path, *arguments, result.path).stderr)


class Browser:
    def __init__(self):
        if not (shutil.which("chromium") and shutil.which("chromedriver")):
            pytest.skip("Chromium or its driver is not installed")
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for argument in ["--headless", "--no-sandbox", "--disable-gpu", *OFFLINE]:
            options.add_argument(argument)
        service = webdriver.ChromeService(shutil.which("chromedriver"))
        self.driver = webdriver.Chrome(options=options, service=service)

    def open(self, page, width=WIDE, script=True):
        self.resize(width)
        self.driver.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not script})
        self.driver.get(page.path.resolve().as_uri())

    def resize(self, width):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.driver.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def each(self, selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return self.driver.execute_script(script, selector)

    def click(self, selector):
        element = self.one(selector)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def type(self, keys):
        field = self.one("#search input")
        field.clear()
        field.send_keys(keys)

    def errors(self):
        return self.driver.get_log("browser")
