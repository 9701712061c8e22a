using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Erasing;

/// <summary>What a test made of some lines, as ranges of their bytes in ascending order.</summary>
/// <param name="Matching">A whole line with its break or, where a line holds several records, one of them.</param>
/// <param name="Unreadable">Lines that are no record.</param>
internal sealed record LineVerdicts(List<Range> Matching, List<Range> Unreadable);

/// <summary>Finds the lines that meet a condition, with the parser and the engine that a query would use.</summary>
internal sealed class LineMatcher(ReadPlan inferred, Expr condition, ReadOptions options)
{
    private static readonly RunSettings OneThread = new() { MaxThreads = 1 };

    private readonly ParserPool _parsers = new(options, ChunkMemory.Separate);
    private readonly FilterNode _filter = new(new ScanNode(inferred.Schema), condition);
    private readonly ReadPlan _plan = inferred with
    {
        Origin = SchemaOrigin.Inferred,
        Columns = condition.ColumnsOf(inferred.Schema).SelectMany(column => inferred.Schema.WithDescendants(inferred.Schema[column]))
            .Select(column => column.Index).ToHashSet(),
    };

    /// <summary>The lines that are not blank, each with its break.</summary>
    public static List<Range> LinesOf(ReadOnlySpan<byte> bytes)
    {
        List<Range> lines = [];
        for (var rest = bytes; !rest.IsEmpty;)
        {
            int start = bytes.Length - rest.Length;
            if (!LineText.Trim(LineText.TakeLine(ref rest)).IsEmpty)
            {
                lines.Add(start..(bytes.Length - rest.Length));
            }
        }

        return lines;
    }

    public static ParsedBlock Parse(ReadOnlyMemory<byte> lines, ParserPool parsers, ReadPlan plan, ReadOptions options)
    {
        using var text = new InputText("", new MemoryBytes(lines), options, isKnownLines: true);
        using var block = Block.Split(text, 0, options with { BlockBytes = int.MaxValue }, new LineBuffers()).Single();
        return parsers.Parse(block, plan, "", options.Cancellation);
    }

    public LineVerdicts Test(ReadOnlyMemory<byte> bytes)
    {
        var verdicts = new LineVerdicts([], []);
        Test(bytes, LinesOf(bytes.Span), verdicts);
        return verdicts;
    }

    // Rows are lines unless some line gives none or several. Halving finds those.
    private void Test(ReadOnlyMemory<byte> bytes, List<Range> lines, LineVerdicts verdicts)
    {
        if (lines.Count == 0)
        {
            return;
        }

        var parsed = Parse(bytes[lines[0].Start..lines[^1].End], _parsers, _plan, options);
        if (parsed.RowCount == lines.Count && parsed.Findings.Items.All(finding => finding.Kind != FindingKind.JoinedRecords))
        {
            int before = 0;
            foreach (var batch in new LocalEngine(new Table(_plan.Schema, parsed.Segments)).Run(_filter, _plan.Columns!, OneThread))
            {
                verdicts.Matching.AddRange(batch.Rows.Select(row => lines[before + row]));
                before += batch.Segment.RowCount;
            }
        }
        else if (lines.Count > 1)
        {
            Test(bytes, lines[..(lines.Count / 2)], verdicts);
            Test(bytes, lines[(lines.Count / 2)..], verdicts);
        }
        else if (parsed.RowCount > 0 && RecordsOf(bytes.Span, lines[0]) is { Count: > 1 } records)
        {
            records.ForEach(record => Test(bytes, [record], verdicts));
        }
        else
        {
            verdicts.Unreadable.Add(lines[0]);
        }
    }

    private static List<Range> RecordsOf(ReadOnlySpan<byte> bytes, Range line)
    {
        List<Range> records = [];
        for (var rest = LineText.Trim(bytes[line].TrimEnd("\r\n"u8)); !rest.IsEmpty;)
        {
            var record = LineText.TakeRecord(ref rest);
            bytes.Overlaps(record, out int start);
            records.Add(start..(start + record.Length));
        }

        return records;
    }
}
