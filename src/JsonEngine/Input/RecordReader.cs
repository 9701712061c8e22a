namespace JsonEngine.Input;

/// <summary>One record as a single line of UTF-8, not yet checked. Its bytes are valid until the next record is read.</summary>
internal readonly record struct InputRecord(ReadOnlyMemory<byte> Json, string File, long Line);

/// <summary>Reads input a record at a time and as it arrives, for callers that parse or validate records themselves.</summary>
/// <param name="input">What to read.</param>
/// <param name="channel">The file that stands for a directory, such as <c>events.jsonl</c>; null for whatever it holds.</param>
/// <param name="options">The limits, and whether a bad line throws.</param>
internal sealed class RecordReader(InputSet input, string? channel, ReadOptions options)
{
    private const int RecordsBetweenProgress = 4096;

    private readonly ReportBuilder _report = new(options);

    /// <summary>Whether Windows-1252 bytes are decoded with a warning, as analysis wants, or passed on for validation to refuse.</summary>
    public bool DecodesLegacyText { get; init; }

    /// <summary>What was skipped or noted so far. The caller publishes it.</summary>
    public ReadReport Report => _report.Build([]);

    /// <summary>Treats a record as a bad line: throws, or counts it as skipped.</summary>
    public void Reject(InputRecord record, string cause) => _report.Add(record.File, new Finding(FindingKind.BadLine, record.Line, cause));

    public IEnumerable<InputRecord> Read()
    {
        using var files = input.Resolve(channel, isReadOnce: true);
        long? totalBytes = files.TotalBytes;
        long bytesBefore = 0, records = 0;
        foreach (var file in files)
        {
            using var text = new InputText(file.Name, file.Open(), options, isKnownLines: file.FirstLine is not null);
            foreach (var record in Read(text, file.FirstLine ?? 1))
            {
                yield return record;
                if (++records % RecordsBetweenProgress == 0)
                {
                    options.Progress?.Report(new ReadProgress(bytesBefore + text.BytesRead, totalBytes, records));
                }
            }

            bytesBefore += text.BytesRead;
            options.Progress?.Report(new ReadProgress(bytesBefore, totalBytes, records));
        }
    }

    private IEnumerable<InputRecord> Read(InputText text, long firstLine)
    {
        long line = firstLine - 1;
        while (text.TryRead(out var lines))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            line = lines.Number > 0 ? lines.Number - 1 : line;
            if (lines.Fault is var (kind, cause))
            {
                _report.Add(text.Name, new Finding(kind, ++line, cause));
            }

            for (ReadOnlyMemory<byte> rest = lines.Buffer.AsMemory(lines.Start, lines.Length); !rest.IsEmpty;)
            {
                for (var records = TakeLine(ref rest, text.Name, ++line); !records.IsEmpty;)
                {
                    yield return new InputRecord(TakeRecord(ref records), text.Name, line);
                }
            }
        }
    }

    // To validation, a line of several objects is a fault of the file.
    private ReadOnlyMemory<byte> TakeRecord(ref ReadOnlyMemory<byte> records)
    {
        var rest = DecodesLegacyText ? records.Span : [];
        var record = rest.IsEmpty ? records : records[..LineText.TakeRecord(ref rest).Length];
        records = records[^rest.Length..];
        return record;
    }

    private ReadOnlyMemory<byte> TakeLine(ref ReadOnlyMemory<byte> lines, string file, long line)
    {
        var rest = lines.Span;
        var json = LineText.Trim(LineText.TakeLine(ref rest));
        json = options.SkipPrefix ? LineText.AfterPrefix(json) : json;
        var record = lines.Span.Overlaps(json, out int start) ? lines.Slice(start, json.Length) : default;
        lines = lines[^rest.Length..];
        if (DecodesLegacyText && LegacyText.Repair(ref json))
        {
            _report.Add(file, new Finding(FindingKind.LegacyText, line, ""));
            return json.ToArray();
        }

        return record;
    }
}
