"""Plain JSON and CSV through a mapping, against the same elements in N-Quads."""
import json
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from answers import expect
from bench import Bench, answer_of
from datasets import TOWN
from results import Result, Target, ratio
from servers import REQUEST_BYTES, weir_server
from timing import Command, median_costs, medians
from workloads import Workload

SOSA = "http://www.w3.org/ns/sosa/"
XSD = "http://www.w3.org/2001/XMLSchema#"
TARGET = Target("at least", 0.25)


def link(predicate: str) -> dict[str, str]:
    return {"@id": predicate, "@type": "@id"}


def template(triples: str, iris: Iterable[str], more: str = "") -> str:
    binds = " ".join(f"BIND(IRI(CONCAT(STR(t:), ?{name})) AS ?{name}Iri)" for name in iris)
    prefixes = f"PREFIX t: <{TOWN}> PREFIX sosa: <{SOSA}> PREFIX xsd: <{XSD}>"
    return f"{prefixes} CONSTRUCT {{ {triples} }} {{ {binds} {more} }}"


# By stream. A record has the element's time, its subject as `id`, and its objects under their predicates' local names.
TEMPLATES = {
    "climate": template("?idIri a sosa:Observation ; sosa:madeBySensor ?madeBySensorIri ; "
                        "sosa:observedProperty ?observedPropertyIri ; sosa:hasSimpleResult ?result",
                        ("id", "madeBySensor", "observedProperty"), "BIND(xsd:decimal(?hasSimpleResult) AS ?result)"),
    "tolls": template("?idIri t:scanned ?scannedIri", ("id", "scanned")),
}
CONTEXT = {"@base": TOWN, "id": "@id", "type": "@type", "Observation": SOSA + "Observation",
           "madeBySensor": link(SOSA + "madeBySensor"), "observedProperty": link(SOSA + "observedProperty"),
           "hasSimpleResult": {"@id": SOSA + "hasSimpleResult", "@type": XSD + "decimal"},
           "scanned": link(TOWN + "scanned")}


@dataclass(frozen=True)
class Form:
    label: str
    data: Path
    mapping: dict[str, object] | None = None


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("/"), iri.rfind("#")) + 1:-1]


def records_of(quads: Path) -> Iterator[dict[str, str | float]]:
    record: dict[str, str | float] = {}
    with quads.open() as lines:
        for subject, predicate, value, *graph in map(str.split, lines):
            if len(graph) > 1:
                record["id"] = local_name(subject)
                record[local_name(predicate)] = float(value.split('"')[1]) if value[0] == '"' else local_name(value)
                continue
            if record:
                yield record
            record = {"time": value.split('"')[1]}
    yield record


def forms_of(bench: Bench, workload: Workload) -> list[Form]:
    """N-Quads comes first."""
    stream = workload.streams[0]
    quads = bench.data.stream(stream).path
    lines, table = (bench.scratch / f"{stream.name}.{extension}" for extension in ("jsonl", "csv"))
    with lines.open("w") as objects, table.open("w") as rows:
        for number, record in enumerate(records_of(quads)):
            if number == 0:
                print(*record, sep=",", file=rows)
            print(*record.values(), sep=",", file=rows)
            print(json.dumps(record), file=objects)
    by_template: dict[str, object] = {"template": TEMPLATES[stream.name]}
    return [Form("N-Quads", quads), Form("CSV by a template", table, by_template),
            Form("JSON by a template", lines, by_template), Form("JSON by a context", lines, {"context": CONTEXT})]


def checked_run(bench: Bench, workload: Workload, form: Form) -> Command:
    command = [*bench.weir_run(workload)[:-1], f"--stream={workload.streams[0].name}={form.data}"]
    if form.mapping:
        file = bench.scratch / f"{form.label}.json"
        file.write_text(json.dumps(form.mapping))
        command.append(f"--mapping={file}")
    expect(f"{workload.name} from {form.label}", answer_of(command), bench.right_answer(workload))
    return command


def requests_of(form: Form) -> Iterator[bytes]:
    with form.data.open("rb") as file:
        header = file.readline() if form.data.suffix == ".csv" else b""
        while lines := file.readlines(REQUEST_BYTES):
            yield header + b"".join(lines)


def seconds_posting(bench: Bench, workload: Workload, form: Form) -> float:
    stream = workload.streams[0]
    with weir_server(bench, journal=True) as weir:
        weir.install(bench, workload)
        if form.mapping:
            weir.request("PUT", f"/streams/{stream.name}", json.dumps({"mapping": form.mapping}))
            start = time.perf_counter()
            for body in requests_of(form):
                weir.request("POST", f"/streams/{stream.name}", body)
            seconds = time.perf_counter() - start + weir.finish(stream)
        else:
            seconds = weir.post(bench, stream)
        expect(f"{workload.name} from {form.label}", weir.answer(workload.name), bench.right_answer(workload))
        return seconds


def mapped_input(bench: Bench) -> Iterator[Result]:
    for workload in map(bench.workload, ("threshold", "districts")):
        forms = forms_of(bench, workload)
        runs = median_costs(bench.runs, *(checked_run(bench, workload, form) for form in forms))
        ways = {"`weir run`": [cost.seconds for cost in runs]}
        if workload.name == "threshold":
            ways["HTTP"] = medians(bench.runs, *(partial(seconds_posting, bench, workload, form) for form in forms))
        for way, times in ways.items():
            quads, *rates = (bench.triples(workload) / seconds for seconds in times)
            for form, rate in zip(forms[1:], rates):
                measure = f"`{workload.name}`, {way}: {form.label} / N-Quads"
                yield ratio(measure, rate, quads, "triples a second", TARGET)
