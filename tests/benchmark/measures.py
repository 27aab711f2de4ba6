"""All measures, by the table that they go in and the name that --only takes."""
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import measure_cluster
import measure_files
import measure_languages
import measure_mappings
import measure_mqtt
import measure_nodes
import measure_peers
import measure_server
import measure_sharing
import measure_static
import outside
from bench import Bench
from results import Result
from workloads import MAIN_WORKLOADS

Measure = Callable[[Bench], Iterator[Result]]
Plan = dict[str, dict[str, Measure]]


def own_plan() -> Plan:
    return {
        "Against Serd": {name: partial(measure_files.against_serd, name) for name in MAIN_WORKLOADS},
        "Against Jena and Oxigraph": {"peers": measure_peers.against_peers},
        "Other shapes of input and query": {
            "window": measure_files.longer_window,
            "length": measure_files.longer_stream,
            "order": measure_files.worst_order,
            "syntaxes": measure_files.other_syntaxes,
            "path": measure_files.path_query,
            "skew": measure_files.skewed_stream,
        },
        "The server": {
            "http": measure_server.through_http,
            "websocket": measure_server.through_websocket,
            "mqtt": measure_mqtt.through_mqtt,
            "delay": measure_server.delay,
            "subscribers": measure_server.many_subscribers,
            "sensors": measure_sharing.one_query_a_sensor,
            "copies": measure_sharing.copies_of_a_query,
        },
        "Plain JSON and CSV": {"mappings": measure_mappings.mapped_input},
        "Static data": {"static": measure_static.static_data},
        "Tequila and XaLib": {"list": measure_languages.list_walk, "join": measure_languages.three_patterns},
        "A cluster": {"cluster": measure_cluster.against_the_journal, "nodes": measure_nodes.cpu_of_each_node},
    }


def outside_plan(folder: Path, data: Path) -> Plan:
    return {"Against Serd": {workload.name: partial(outside.outside_workload, workload, data)
                             for workload in outside.read_workloads(folder)}}
