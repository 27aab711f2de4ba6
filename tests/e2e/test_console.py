"""The console, in a real browser."""

import csv
import io
import json

from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from server_support import LEVELS, bearer, readings

FEES = """PREFIX : <http://example.org/city#>
SELECT ?gate (SUM(?fee) AS ?income)
FROM STREAM <tolls> [RANGE 5s STEP 200ms]
WHERE { ?passage :gate ?gate ; :fee ?fee }
GROUP BY ?gate"""

# How many pixels of the chart have the first line's colour.
PAINTED = """const canvas = document.querySelector(".plot canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red === 0x1f && data[at + 1] === 0x8f).length;"""


def latest_report(page):
    rows = page.rows("Rows")
    return int(rows[0][0].replace(",", "")) if rows else 0


def table_of(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def test_the_first_five_minutes(page, start_demo):
    demo = start_demo("--data", "city")
    page.driver.get(demo.url)
    page.until(lambda: [row[1] for row in page.rows("Queries")] == ["running"] * 6)

    page.click("New query")
    page.write_query(FEES.replace("STEP", "STPE"))
    page.shows(".outcome", "Line 3, column 31: expected STEP")
    assert page.texts(".cm-lintRange-error") == ["STPE"]
    page.press(Keys.F8)
    page.press("STEP")
    page.until(lambda: not page.all(".cm-lintRange-error"))
    assert "STEP" in page.texts(".tok-keyword")

    page.click("Try on retained data")
    page.shows(".outcome", "rows from the retained data")
    assert all(gate.endswith("Gate") and float(income) >= 2 for gate, income in page.rows("Rows"))
    page.field("Name").send_keys("fees")
    page.click("Register")
    page.shows("h1", "fees")
    page.until(lambda: latest_report(page) >= 5 and page.driver.execute_script(PAINTED) > 20)
    page.shows(".u-legend", ":marketGate")
    page.shows(".plan", "Pattern ?passage :fee ?fee")

    port = demo.address[1]
    demo.kill()
    page.shows(".offline", "cannot be reached")
    before = latest_report(page)
    demo = start_demo("--data", "city", "--listen", f"127.0.0.1:{port}")
    page.until(lambda: latest_report(page) > before + 5 and page.texts(".offline") == [""])
    _, *shown = table_of(page.download("fees.csv"))
    _, *kept = table_of(demo.ok("GET", "/queries/fees/results?format=csv").text)
    assert len(shown) > 5 and [row[1:] for row in shown] == kept[:len(shown)]

    demo.ok("PUT", "/queries/quiet", FEES.replace(":fee", ":toll"))
    page.click("Queries")
    page.click("quiet")
    page.shows(".silence", "Nothing matches the pattern ?passage :toll ?fee in <tolls>")
    assert len(page.all(".culprit")) == 1


def test_each_example_runs_on_the_demo_and_gets_a_chart(page, start_demo):
    demo = start_demo()
    page.open(demo, "new")
    titles = [option.text for option in Select(page.field("Example")).options[1:]]
    assert [title.split(":")[0] for title in titles] == ["C-SPARQL", "CQELS", "RSP-QL", "Tequila", "XaLib"]
    for title, line in zip(titles, ["Harbour", "Harbour", ":excess", ":coastRoute", "Harbour"]):
        page.open(demo, "new")
        Select(page.field("Example")).select_by_visible_text(title)
        page.click("Try on retained data")
        page.shows(".outcome .good", "from the retained data")
        page.find("input[type=checkbox]").click()
        page.click("Register")
        page.until(lambda: page.rows("Rows") and page.all(".u-legend"))
        page.shows(".rows", line)


def test_why_queries_are_silent(page, server):
    window = "FROM STREAM <gauges> [RANGE 1h]"
    cases = {
        "SELECT * FROM STREAM <guages> [RANGE 1h] { ?s ?p ?o }": "There is no stream <guages>. There are <gauges>",
        f"SELECT * {window} FROM STREAM <idle> [RANGE 1h] {{ ?s ?p ?o }}": "waits for the stream <idle>, which is",
        f"SELECT * {window} {{ ?g <urn:level> ?l ; <urn:nam> ?n OPTIONAL {{ ?g <urn:x> ?x }} }}": "?g <urn:nam> ?n in",
        f"SELECT * {window} {{ ?g <urn:level> ?l FILTER (?l = 'dry') }}": 'FILTER(?l = "dry").',
        f"SELECT * {window} {{ ?g <urn:level> ?l . ?l <urn:name> ?n }}": "none agree on their shared variables",
        f"SELECT DSTREAM * {window} {{ ?g <urn:level> ?l }}": "Its result has 2 rows, but DSTREAM",
    }
    server.ok("PUT", "/graphs?default", "<urn:gauge> <urn:name> 'Mill' .")
    for number, query in enumerate(cases):
        server.ok("PUT", f"/queries/q{number}", query)
    server.ok("POST", "/streams/idle", readings([0]))
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    server.ok("POST", "/streams/gauges/progress?through=2")
    for number, reason in enumerate(cases.values()):
        page.open(server, f"queries/q{number}")
        page.shows(".silence", reason)
        assert "<urn:x>" not in page.texts(".silence")[0]
    page.click("Pause")
    page.shows(".silence", "It is paused.")


def test_data_stays_text_on_the_page_and_in_a_spreadsheet(page, server):
    markup = '<img src="icon.svg" onload="document.title = 1"><b>bold</b>'
    texts = [markup, "=1+1", " @SUM(A1)", "a;-2+3", "-4"]
    name = "<i>q</i>"
    server.ok("PUT", "/queries/%3Ci%3Eq%3C%2Fi%3E",
              "SELECT ?text ?n { STREAM <s> [ALL] { ?s <urn:text> ?text ; <urn:n> ?n } }")
    for time, text in enumerate(texts):
        server.ok("POST", f"/streams/s?time={time}", f"[] <urn:text> {json.dumps(text)} ; <urn:n> -4 .")
    server.ok("POST", "/streams/s/progress?through=9")
    server.ok("PUT", "/graphs?default", f"<urn:a> <urn:b> {json.dumps(markup)} .")

    def stays_text(selector, text):
        page.shows(selector, text)
        assert page.all("main img, main i, td b, .u-legend b") == []

    page.open(server)
    page.click(name)
    stays_text("h1", name)
    stays_text(".rows", markup)
    stays_text(".u-legend", markup)
    page.until(lambda: latest_report(page) == 5)
    assert [row[2:] for row in table_of(page.download("_i_q__i_.csv"))] == [
        ["text", "n"], *([text, "-4"] for text in [markup, "'=1+1", "' @SUM(A1)", "a;'-2+3", "'-4"])]
    page.click("s")
    stays_text(".elements", "<b>bold</b>")
    page.click("Static data")
    page.click("Show")
    stays_text(".rows", markup)


def test_feeding_and_uploading(page, server, tmp_path):
    page.open(server, "streams")
    page.field("Stream").send_keys("gauges")
    page.find("textarea").send_keys("<urn:a> <urn:b> .")
    page.click("Feed")
    page.shows(".drop .bad", "Line 1, column 17")
    page.driver.execute_script("""const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], "some.nq"));
        document.querySelector(".drop").dispatchEvent(new DragEvent("drop", { dataTransfer }));""", readings([5, 6]))
    page.shows(".drop .good", "some.nq: Accepted 2 elements with 2 triples.")
    server.request("POST", "/streams/gauges", readings([1]))
    page.until(lambda: [row[2:4] for row in page.rows("Streams")] == [["2", "1"]])
    page.click("gauges")
    page.until(lambda: ['"6"' in text for text in page.texts(".elements pre")] == [True, False])

    page.click("Static data")
    page.find("textarea").send_keys("<urn:a> <urn:b> 1, 2 . <urn:empty> {}")
    page.click("Add")
    page.shows(".drop .good", "Stored.")
    (tmp_path / "names.ttl").write_text('<urn:a> <urn:name> "Mühle" .', encoding="utf-16")
    page.field("Graph IRI").send_keys("urn:names")
    page.find("input[type=file]").send_keys(str(tmp_path / "names.ttl"))
    page.until(lambda: [row[:2] for row in page.rows("Graphs")] == [
        ["the default graph", "2"], ["<urn:empty>", "0"], ["<urn:names>", "1"]])
    assert "Mühle" in server.ok("GET", "/graphs?graph=urn:names").text


def test_trying_an_update_changes_nothing(page, server):
    page.open(server, "new")
    page.write_query("INSERT DATA { <urn:a> <urn:b> 1 }")
    page.press(Keys.CONTROL, Keys.ENTER)
    page.shows(".outcome .bad", "this is an update")
    assert server.ok("GET", "/graphs").text == ""


def test_many_rows_and_a_gap(page, start_server):
    server = start_server("--memory", "--api", "csparql")
    server.ok("PUT", "/weir/queries/q", LEVELS)
    page.open(server, "queries/q")
    page.until(lambda: server.ok("GET", "/weir/queries/q").json()["subscribers"] == 1)
    for first in range(1, 5000, 500):
        server.ok("POST", "/weir/streams/gauges", readings(range(first, first + 500)))
        page.until(lambda: latest_report(page) == first + 499)
    assert len(page.rows("Rows")) == 100
    assert [int(row[2]) for row in table_of(page.download("q.csv"))[1:]] == list(range(1, 5001))

    server.kill()
    server = start_server("--memory", "--listen", f"127.0.0.1:{server.address[1]}")
    server.ok("PUT", "/queries/q", LEVELS)
    page.shows(".note", "There is a gap after report 5000")
    server.ok("POST", "/streams/gauges", readings([7, 8]))
    page.until(lambda: latest_report(page) == 2)


def test_a_token_and_the_keyboard_on_a_phone(page, start_server):
    token = "token-of-an-admin"
    server = start_server("--memory", "--admin-token", token)
    server.ok("PUT", "/queries/levels", LEVELS, bearer(token))
    server.ok("POST", "/streams/gauges", readings([1, 2, 3]), bearer(token))
    page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False})
    page.open(server)
    for reason, typed in [("needs a token", "token-of-a-stranger"), ("does not know this token", token)]:
        page.shows("dialog[open]", reason)
        page.press(typed, Keys.ENTER)
    page.until(lambda: page.rows("Queries"))
    page.until(lambda: page.press(Keys.TAB) or page.driver.switch_to.active_element.text == "levels")
    page.press(Keys.ENTER)
    page.until(lambda: latest_report(page) == 3)

    for place in ["queries", "queries/levels", "new", "streams", "streams/gauges", "graphs"]:
        page.open(server, place)
        page.find("td, .cm-line, pre")
        assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 360, place
    page.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

    light = page.find("body").value_of_css_property("background-color")
    page.click("Theme")
    page.driver.refresh()
    page.find("td")
    assert page.find("body").value_of_css_property("background-color") != light
    assert token not in server.log()
