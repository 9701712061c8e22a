using System.Runtime.InteropServices;
using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Exact nearest neighbours by squared distance, beside the faster of NumPy and FAISS.</summary>
internal static class VectorSuite
{
    private const int Dimension = 768, K = 10;

    public static void Run(Workloads data, Scoreboard board)
    {
        var random = new Random(1);
        int rows = data.Scaled(100_000);
        float[] values = [.. Enumerable.Range(0, (rows + 100) * Dimension).Select(_ => (float)random.Normal())];
        string file = data.Write("vectors.bin", stream => stream.Write(MemoryMarshal.AsBytes(values.AsSpan())));
        if (Processes.Python("numpy, faiss", "vectors.py", file, $"{rows}", $"{Dimension}", $"{K}") is not { } peers)
        {
            board.AddNote("Not run, for want of NumPy and FAISS: vector search.");
            return;
        }

        var index = new IndexFlatL2(Dimension);
        index.Add(values.AsSpan(0, rows * Dimension));
        foreach (var (queries, target) in new[] { (1, 1.5), (5, 4), (100, 2) })
        {
            string work = $"Search 100,000 x 768 vectors, {queries} {(queries == 1 ? "query" : "queries")}";
            VectorHit[][] Search() => index.Search(values.AsSpan(rows * Dimension, queries * Dimension), K);
            var results = peers.GetProperty($"{queries}").EnumerateObject().ToList();
            foreach (var peer in results)
            {
                // The peers round in single precision, which may swap two neighbours.
                var theirs = peer.Value.GetProperty("ids")
                    .EnumerateArray()
                    .Select(ids => ids.EnumerateArray().Select(id => id.GetInt64()).ToHashSet());
                Answers.Require(
                    Search().Zip(theirs, (hits, ids) => ids.SetEquals(hits.Select(hit => hit.Id))).All(same => same),
                    work,
                    $"the ids of {peer.Name}");
            }

            var faster = results.MinBy(peer => peer.Value.GetProperty("ms").GetDouble());
            board.AddRace(work, Timing.Median(() => Search()), faster.Name, faster.Value.GetProperty("ms").GetDouble(), target);
        }
    }
}
