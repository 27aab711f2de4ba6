"""A steady load in which no name is used twice, so that whatever the server fails to forget adds up."""

import asyncio
import itertools
import json
import random
import time
from collections.abc import AsyncIterator

from clients import Clients, SoakError

PREFIX = "PREFIX : <urn:soak:> "
STATIONS = 50

QUERIES = {
    "means": "REGISTER STREAM means AS CONSTRUCT { ?station :mean ?mean } FROM STREAM <events> [RANGE 4s STEP 1s] "
             "{ SELECT ?station (AVG(?level) AS ?mean) { ?reading :at ?station ; :level ?level } GROUP BY ?station }",
    "peaks": "SELECT ?station (MAX(?mean) AS ?peak) FROM STREAM <means> [RANGE 10s STEP 2s] { ?station :mean ?mean } "
             "GROUP BY ?station ORDER BY DESC(?peak) LIMIT 5",
    "labelled": "SELECT ISTREAM ?reading ?label FROM STREAM <arrivals> [RANGE 2s STEP 200ms] "
                "{ ?reading :at ?station ; :level ?level OPTIONAL { ?station :label ?label } FILTER(?level > 80) }",
    "pairs": "SELECT (COUNT(DISTINCT ?a) AS ?n) { STREAM <events> [RANGE 1s STEP 500ms] { ?a :level ?level } "
             "STREAM <arrivals> [RANGE 1s STEP 500ms] { ?b :level ?level } }",
}

# Each is completed by the name of a stream.
PASSING_QUERIES = (
    "SELECT * FROM STREAM <%s> [ALL] { ?reading :level 7 }",
    "SELECT ISTREAM ?b FROM STREAM <%s> [TRIPLES 200 STEP 50] { ?a :level 50 ; :after+ ?b }",
    "CONSTRUCT ISTREAM { [] :saw ?id } FROM STREAM <%s> [RANGE 1s STEP 1s] { ?r :level 1 BIND(UUID() AS ?id) }",
    "SELECT (GROUP_CONCAT(?n) AS ?all) FROM STREAM <%s> [RANGE 2s STEP 1s] { ?r :note ?n FILTER REGEX(?n, '77$') }",
)


async def every(seconds: float) -> AsyncIterator[int]:
    for turn in itertools.count():
        start = time.monotonic()
        yield turn
        await asyncio.sleep(start + seconds - time.monotonic())


class Traffic:
    def __init__(self, clients: Clients) -> None:
        self.clients = clients
        self.random = random.Random(1)
        self.serial = itertools.count()

    def readings(self, count: int, age_ms: int | None = None) -> str:
        """TriG. With an age, the elements have times, a little out of order."""
        text = PREFIX + "PREFIX prov: <http://www.w3.org/ns/prov#>\n"
        for n in itertools.islice(self.serial, count):
            if age_ms is not None:
                text += f":e{n} prov:generatedAtTime {int(time.time() * 1000) - age_ms - self.random.randrange(200)} . "
            text += (f":e{n} {{ :r{n} :at :s{n % STATIONS} ; :level {self.random.randrange(100)} ; :after :r{n - 1} ; "
                     f":note 'note {n}' ; :p{n} [] }}\n")
        self.clients.counts["elements"] += count
        return text

    async def prepare(self) -> None:
        await self.clients.request("PUT", "/streams/events", '{"clock": "event", "lateness": "1s"}')
        await self.clients.request("PUT", "/streams/arrivals", '{"clock": "arrival"}')
        for name, text in QUERIES.items():
            await self.clients.request("PUT", f"/queries/{name}", PREFIX + text)

    async def run(self) -> None:
        """Goes on until it is cancelled, or something fails."""
        async with asyncio.TaskGroup() as tasks:
            for job in (self.post_events, self.send_arrivals, self.change_static_data, self.look_around):
                tasks.create_task(job())
            async for turn in every(0.5):
                path = self.random.choice([*(f"/queries/{name}/results" for name in QUERIES),
                                           "/streams/means/elements", "/streams/arrivals/elements"])
                tasks.create_task(self.subscribe(path, turn))
                if turn % 4 == 0:
                    tasks.create_task(self.pass_by(turn // 4))

    async def post_events(self) -> None:
        async for turn in every(0.1):
            key = {"Idempotency-Key": f"key-{turn}"}
            await self.clients.request("POST", "/streams/events", self.readings(20, age_ms=0), key)
            if turn % 10 == 0:
                await self.clients.request("POST", "/streams/events", "", key)
                await self.clients.request("POST", "/streams/events", self.readings(1, age_ms=60_000), expected=(409,))
                await self.clients.request("POST", "/streams/events", f"<urn:broken:{turn}> 1", expected=(400,))

    async def send_arrivals(self) -> None:
        while True:
            async with self.clients.websocket("/streams/arrivals/input?ack=true") as connection:
                for _ in range(100):
                    await connection.send(self.readings(10))
                    if json.loads(answer := await connection.recv()).get("elements") != 10:
                        raise SoakError(f"the input answered {answer!r}")
                    await asyncio.sleep(0.1)

    async def change_static_data(self) -> None:
        async for turn in every(0.5):
            station = f":s{turn % STATIONS}"
            update = f"DELETE WHERE {{ {station} :label ?old }} ; INSERT DATA {{ {station} :label :l{turn} }}"
            await self.clients.request("POST", "/sparql", PREFIX + update)
            triples = "".join(f":t{n} :in :g{turn} . " for n in itertools.islice(self.serial, 20))
            await self.clients.request("PUT", f"/graphs?graph=urn:soak:g{turn}", PREFIX + triples)
            if turn >= 5:
                await self.clients.request("DELETE", f"/graphs?graph=urn:soak:g{turn - 5}")
            self.clients.counts["static changes"] += 2 if turn < 5 else 3

    async def look_around(self) -> None:
        async for turn in every(2):
            await self.clients.request("GET", "/metrics")
            await self.clients.request("GET", "/queries/peaks/results?limit=10")
            query = f"SELECT (COUNT(*) AS ?n{turn}) FROM STREAM <events> [RANGE 2s] {{ ?r :level ?l }}"
            await self.clients.request("POST", "/sparql", PREFIX + query)

    async def subscribe(self, path: str, turn: int) -> None:
        kind = turn % 6
        if kind == 0:
            await self.clients.follow_politely(path, 3)
        elif kind == 1:
            await self.clients.post_half("/streams/events", 1)
        else:
            reads = kind < 4
            await self.clients.follow_rudely(path, 2 if reads else 7, as_websocket=kind % 2 == 0, reads=reads)

    async def pass_by(self, turn: int) -> None:
        """A query and a stream that live some seconds, and are deleted under their subscriber."""
        name = f"passing{turn}"
        text = PASSING_QUERIES[turn % len(PASSING_QUERIES)] % (name if turn % 3 == 0 else "events")
        own = f"{name}-input" if "CONSTRUCT" in text else name
        await self.clients.request("POST", f"/streams/{own}", self.readings(20), {"Idempotency-Key": name})
        await self.clients.request("PUT", f"/queries/{name}?from=earliest", PREFIX + text.replace(name, own))
        self.clients.counts["passing queries"] += 1
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self.clients.follow_politely(f"/queries/{name}/results", 30))
            for action in ("pause", "resume"):
                await asyncio.sleep(1.5)
                await self.clients.request("POST", f"/queries/{name}/{action}")
                await self.clients.request("POST", f"/streams/{own}", self.readings(20))
            await asyncio.sleep(1.5)
            await self.clients.request("DELETE", f"/queries/{name}")
        for stream in {name, own}:
            await self.clients.request("DELETE", f"/streams/{stream}")

    async def reports(self) -> dict[str, int]:
        """How many reports each lasting query has made. All must be running."""
        statuses = [json.loads(await self.clients.request("GET", f"/queries/{name}")) for name in QUERIES]
        for status in statuses:
            if status["state"] != "running":
                raise SoakError(f"the query {status['name']} is {status['state']}: {status.get('error')}")
        return {status["name"]: status["reports"] for status in statuses}
