"""The console on a cluster's node, in a real browser."""

import json

import pytest
from selenium.webdriver.common.keys import Keys

from cluster_support import Cluster
from nats_servers import Nats
from openapi_support import check_answer
from server_support import LEVELS, readings

WINDOW = "FROM STREAM <gauges> [RANGE 1h STEP 10ms]"
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"

# No node takes a name with markup, so the page's answers are given one on their way in.
RENAMING = """const realFetch = fetch;
    window.fetch = async (request) => {
      const response = await realFetch(request);
      if (response.headers.get("Content-Type") !== "application/json") return response;
      return new Response((await response.text()).replaceAll('"plain"', JSON.stringify(%s)), response);
    };""" % json.dumps(MARKUP)


@pytest.fixture
def own_nats(tmp_path):
    with Nats(tmp_path / "nats") as started:
        yield started


def started(cluster, *names):
    """The first is the coordinator."""
    for name in names:
        cluster.start(name).await_members()
    return cluster


def set_partitions(page, text):
    page.until(page.field("Partitions").is_displayed)
    page.field("Partitions").send_keys(Keys.CONTROL, "a")
    page.field("Partitions").send_keys(text)


def test_the_nodes_and_a_query_that_moves(page, start_server, nats):
    cluster = started(Cluster(start_server, nats), "a", "b")
    cluster["b"].ok("PUT", "/queries/levels", LEVELS)
    cluster["b"].ok("PUT", "/queries/split?partitions=4", LEVELS)
    for route in ["/cluster", "/queries"]:
        check_answer("GET", route, cluster["b"].ok("GET", route))
    page.open(cluster["b"])
    page.until(lambda: [sorted(row[2].split(", ")) for row in page.rows("Queries")] == [
        ["a"], ["a (2 parts)", "b (2 parts)"]])

    page.find('nav a[href="#/cluster"]').send_keys(Keys.ENTER)
    page.until(lambda: page.rows("Nodes") == [["a coordinator", "levels, split (2 of 4 parts)"],
                                              ["b answering", "split (2 of 4 parts)"]])
    cluster.stop("a")
    page.until(lambda: page.rows("Nodes") == [["b answering coordinator", "levels, split (4 of 4 parts)"]])
    page.click("levels")
    page.until(lambda: "Runs onb" in page.texts(".facts div"))
    assert page.texts(".unready") == [""]


def test_splitting_a_query(page, start_server, nats):
    node = started(Cluster(start_server, nats), "a")["a"]
    total = f"SELECT (COUNT(*) AS ?n) {WINDOW} {{ ?gauge <urn:level> ?level }}"
    page.open(node, "new")
    page.write_query(total)
    page.field("Name").send_keys("counts")
    set_partitions(page, "65")
    page.click("Register")
    page.shows(".outcome .bad", "a whole number from 1 to 64")
    set_partitions(page, "3")
    page.click("Register")
    page.shows(".outcome .bad", node.request("PUT", "/queries/counts?partitions=3", total).json()["detail"])

    page.write_query(total + " GROUP BY ?gauge")
    page.click("Register")
    page.shows(".facts", "a (3 parts)")
    page.shows(".plan", "3 of 3, by ?gauge")

    page.click("Edit")
    page.write_query(total + " GROUP BY ?gauge LIMIT 1")
    page.click("Replace")
    page.shows(".facts", "a (3 parts)")
    assert node.ok("GET", "/queries/counts").json()["text"].endswith("LIMIT 1")


def test_a_part_without_keys_is_not_blamed_for_silence(page, start_server, nats):
    node = started(Cluster(start_server, nats), "a")["a"]
    node.ok("PUT", "/queries/q?partitions=8", f"SELECT * {WINDOW} {{ ?gauge <urn:level> ?level ; <urn:in> ?zone }}")
    node.ok("POST", "/streams/gauges", readings([1, 20, 40]))
    page.open(node, "queries/q")
    page.shows(".silence", "Nothing matches the pattern ?gauge <urn:in> ?zone")
    assert "urn:level" not in page.texts(".silence")[0]


def test_a_node_that_is_out_of_touch_says_so(own_nats, page, start_server):
    node = started(Cluster(start_server, own_nats, "--lease-time", "1s"), "a")["a"]
    node.ok("PUT", "/queries/levels", LEVELS)
    own_nats.servers[0].kill()
    page.open(node, "cluster")
    page.shows(".unready", "out of touch with JetStream")
    page.shows(".heading .badge", "not ready")
    check_answer("GET", "/health/live", node.ok("GET", "/health/live"))
    page.click("levels")
    page.until(lambda: "Runs ona" in page.texts(".facts div"))
    assert page.find(".unready").is_displayed()
    own_nats.servers[0].start()
    page.until(lambda: page.texts(".unready") == [""] and page.all(".plan li"))


def test_a_name_with_markup_stays_text(page, start_server, nats):
    node = started(Cluster(start_server, nats), "plain")["plain"]
    node.ok("PUT", "/queries/levels", LEVELS)
    page.open(node, "streams")
    page.driver.execute_script(RENAMING)
    for target, selector in [("Cluster", '[aria-label="Nodes"] td'), ("levels", ".facts a"),
                             ("Queries", '[aria-label="Queries"] td')]:
        page.click(target)
        page.shows(selector, MARKUP)
        assert page.all("main img, .names b, .facts b") == []


def test_a_single_server_shows_none_of_it(page, start_server):
    server = start_server("--memory")
    server.ok("PUT", "/queries/levels", LEVELS)
    page.open(server, "cluster")
    page.shows("main", "not part of a cluster")
    for place, selector in [("queries", "tbody tr"), ("queries/levels", ".plan li"), ("new", ".compose")]:
        page.open(server, place)
        page.find(selector)
        assert not any(word in page.find("body").text for word in ["Cluster", "Runs on", "Partitions", "node"])
