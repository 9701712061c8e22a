using System.Runtime.InteropServices;
using JsonEngine.Input;
using JsonEngine.Tracing;

namespace JsonEngine.Otlp;

/// <summary>Stores the spans of OTLP files. What cannot be read is reported, and the rest is stored.</summary>
internal sealed class OtlpImport(DataCollector collector, bool withContent, ReadOptions options)
{
    /// <summary>Spans that are judged together may come in any order, so batches are large, and reach across requests and files.</summary>
    private const int SpansInBatch = 50_000;
    private const long BytesInBatch = 128 << 20;

    private readonly SpanIntake _intake = new(collector);
    private readonly List<SpanReading> _batch = [];
    private long _batchBytes;

    public IntakeCounts Counts { get; } = new();

    /// <summary>The files, or requests in them, that could not be read.</summary>
    public long Unreadable { get; private set; }

    public async Task RunAsync(IEnumerable<InputFile> files)
    {
        var reading = options with { SkipBadLines = true, MaxDepth = JsonSpans.MaxDepth, Progress = null };
        foreach (var file in files)
        {
            try
            {
                foreach (var request in OtlpFiles.Read(file, reading))
                {
                    Add(request);
                    if (_batch.Count >= SpansInBatch || _batchBytes >= BytesInBatch)
                    {
                        await StoreAsync().ConfigureAwait(false);
                    }
                }
            }
            catch (Exception error) when (error is InvalidDataException or InputException)
            {
                Skip(file.Name, error.Message);
            }
        }

        await StoreAsync().ConfigureAwait(false);
    }

    private void Add(FiledRequest request)
    {
        var sink = new SpanSink(collector, withContent, Counts);
        try
        {
            if (!request.IsJson)
            {
                ProtobufSpans.Read(MemoryMarshal.TryGetArray(request.Bytes, out var array) ? array : request.Bytes.ToArray(), sink);
            }
            else if (!JsonSpans.Read(request.Bytes, sink) && request.Bytes.Length > "{}".Length)
            {
                throw new InvalidDataException("It is not an OTLP trace request: it has no resourceSpans.");
            }

            _batch.AddRange(sink.Spans);
            _batchBytes += request.Bytes.Length;
        }
        catch (InvalidDataException error)
        {
            Skip(request.Place, error.Message);
        }
    }

    private void Skip(string place, string cause)
    {
        const int MaxWarnings = 10;
        if (++Unreadable <= MaxWarnings)
        {
            options.OnWarning?.Invoke(cause.Contains(place, StringComparison.Ordinal) ? cause : $"{place}: {cause}");
        }
    }

    private async Task StoreAsync()
    {
        await _intake.StoreAsync(_batch, Counts).ConfigureAwait(false);
        _batch.Clear();
        _batchBytes = 0;
    }
}
