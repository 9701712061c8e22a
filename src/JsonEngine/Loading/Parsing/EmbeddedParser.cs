using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// Reads JSON that a column holds as text, with the parsers of files. Each text is the one member of a record, whose key tells an
/// object from an array, so that a column with both can still be read as the one or the other.
/// </summary>
internal sealed class EmbeddedParser
{
    public const string ObjectKey = "o", ArrayKey = "a";

    private readonly JsonCopy _copy;
    private readonly SinkTree _tree;
    private readonly FastParser? _fast;
    private readonly GeneralParser _general;
    private readonly Findings _unreported = new();

    public EmbeddedParser(ReadPlan plan, ReadOptions options)
    {
        var writer = new ValueWriter(options.TimeFormat);
        (_copy, _tree) = (new JsonCopy(options.MaxDepth - 1), new SinkTree(plan, options));
        (_fast, _general) = (FastParser.For(options.VectorWidth, _tree, writer), new GeneralParser(_tree, writer, options.MaxDepth));
    }

    /// <summary>Adds a row, which is empty unless the text fits the plan. The record lasts until the next call.</summary>
    public LineOutcome Add(ReadOnlySpan<byte> text, out ReadOnlySpan<byte> record)
    {
        record = _copy.Of(text, JsonCopy.Trim(text) is [(byte)'{', ..] ? "{\"o\":"u8 : "{\"a\":"u8, "}"u8);
        var outcome = record.IsEmpty ? LineOutcome.Bad
            : _fast?.TryReadLine(record) == true ? LineOutcome.Row
            : _general.Read(record, line: 0, _unreported);
        if (outcome != LineOutcome.Row)
        {
            _tree.Rows.AddRow();
        }

        return outcome;
    }

    public Segment Finish() => _tree.Rows.Finish(ChunkMemory.Separate);
}
