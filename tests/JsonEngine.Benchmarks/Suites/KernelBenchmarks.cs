using System.Text;
using BenchmarkDotNet.Attributes;
using JsonEngine.Querying.Kernels;
using JsonEngine.Simd;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>The innermost loops at each vector width, and what single calls allocate.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Rows = 65_536;

    private readonly LlmLog[] _logs = [.. SyntheticEvents.Logs().Take(Rows)];
    private readonly ulong[] _mask = new ulong[Rows / 64];
    private ushort[] _latencies = [];
    private byte[] _line = [];
    private byte[] _jsonl = [];
    private DirectoryInfo _directory = null!;
    private DataCollector _collector = null!;

    public static IEnumerable<int> Widths => [0, 128, 256, 512];

    [GlobalSetup]
    public void Open()
    {
        _latencies = [.. _logs.Select(log => (ushort)log.LatencyMs!)];
        _line = Encoding.UTF8.GetBytes(_logs[0].ToJson());
        _jsonl = Encoding.UTF8.GetBytes(string.Join('\n', _logs.Select(log => log.ToJson())));
        _directory = Directory.CreateTempSubdirectory("jsonengine-kernels-");
        _collector = DataCollector.Open(_directory.FullName);
    }

    [GlobalCleanup]
    public void Close()
    {
        _collector.Dispose();
        _directory.Delete(recursive: true);
    }

    [Benchmark]
    [ArgumentsSource(nameof(Widths))]
    public void FilterSegment(int width)
    {
        Array.Fill(_mask, ulong.MaxValue);
        CompareKernels.KeepBetween<ushort>(_latencies, 1000, ushort.MaxValue, _mask, (VectorWidth)width);
    }

    [Benchmark]
    [ArgumentsSource(nameof(Widths))]
    public long LoadSegment(int width) =>
        LlmLogStore.FromJsonl(new MemoryStream(_jsonl), new ReadOptions { VectorWidth = (VectorWidth)width, MaxThreads = 1 }).RowCount;

    [Benchmark]
    public CollectResult CollectTyped() => _collector.Collect(_logs[0]);

    [Benchmark]
    public bool ValidateLine() => LlmLog.Schema.Validator.IsValid(_line);
}
