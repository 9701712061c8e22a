"""q1.py FILE: loads a log with the standard library and answers Q1. Prints the median time and the rows as JSON."""
import json
import statistics
import sys
import time
from collections import defaultdict


def load_and_answer(path: str) -> list[list[object]]:
    with open(path, encoding="utf-8") as file:
        logs = [json.loads(line) for line in file]
    by_route = defaultdict(list)
    for log in logs:
        if log["model"] == "gpt-4.1" and log["latency_ms"] >= 1000:
            by_route[log["route"]].append(log)
    rows: list[list[object]] = []
    for route, calls in by_route.items():
        latencies = [call["latency_ms"] for call in calls]
        rows.append([route, len(calls), sum(latencies) / len(calls), min(latencies), max(latencies),
                     sum(call["tokens_input"] for call in calls),
                     sum(call["tokens_output"] for call in calls) / len(calls)])
    return rows


times = []
for _ in range(6):
    start = time.perf_counter()
    answer = load_and_answer(sys.argv[1])
    times.append((time.perf_counter() - start) * 1000)
print(json.dumps({"ms": statistics.median(times[1:]), "rows": answer}))
