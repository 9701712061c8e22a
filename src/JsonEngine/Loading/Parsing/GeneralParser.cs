using System.Runtime.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

internal enum LineOutcome
{
    Row,
    Bad,

    /// <summary>The line is valid JSON, but has a key or a kind of value that the inferred schema lacks.</summary>
    Misfit,
}

/// <summary>
/// Reads any line, and defines what it means. It checks the syntax first, then picks the value that counts for each field,
/// and only then stores them, so a value that a repeated key overrides has no effect at all.
/// </summary>
internal sealed unsafe class GeneralParser(SinkTree tree, ValueWriter writer, int maxDepth)
{
    private readonly HashSet<string> _notFinite = [];
    private readonly HashSet<string> _tooLarge = [];

    // The addresses of this line's values that turned out to belong to no field.
    private readonly HashSet<nint> _unknown = [];
    private bool _hasLegacyText;

    /// <summary>Why the last line was bad.</summary>
    public string Cause { get; private set; } = "";

    /// <summary>Takes a trimmed line that lies in a pinned buffer, ahead of a line break.</summary>
    [MethodImpl(Hot.Path)]
    public LineOutcome Read(ReadOnlySpan<byte> record, long line, Findings findings)
    {
        if (!HasValidSyntax(record))
        {
            return LineOutcome.Bad;
        }

        if (record[0] != '{')
        {
            return Refuse($"a record must be a JSON object, but this is {Excerpt.Of(record)}.");
        }

        _unknown.Clear();
        var outcome = ReadRow(record);
        if (outcome != LineOutcome.Row)
        {
            return outcome;
        }

        foreach (string path in _tooLarge)
        {
            findings.Add(FindingKind.TooLarge, line, path);
        }

        foreach (string path in _notFinite)
        {
            findings.Add(FindingKind.NotFinite, line, path);
        }

        if (_hasLegacyText)
        {
            findings.Add(FindingKind.LegacyText, line);
        }

        return outcome;
    }

    /// <summary>A value that proves to be unknown may be half stored by then, so the row is made again without it.</summary>
    [MethodImpl(Hot.Path)]
    private LineOutcome ReadRow(ReadOnlySpan<byte> record)
    {
        while (true)
        {
            _hasLegacyText = false;
            _notFinite.Clear();
            _tooLarge.Clear();
            (int row, int unknown) = (tree.Rows.AddRow(), _unknown.Count);
            var outcome = ReadObject(tree.Root, record, row);
            if (outcome == LineOutcome.Row && _unknown.Count == unknown)
            {
                return outcome;
            }

            tree.Rows.Truncate(row);
            if (outcome != LineOutcome.Row)
            {
                return outcome;
            }
        }
    }

    private bool HasValidSyntax(ReadOnlySpan<byte> record)
    {
        SyntaxFault fault = default;
        byte* start = JsonSyntax.AddressOf(record);
        byte* end = JsonSyntax.SkipValue<Scan128>(start, maxDepth, ref fault);
        if (end == start + record.Length)
        {
            return true;
        }

        if (end is not null)
        {
            fault.Set(JsonSyntax.SkipSpace(end), Expected.LineEnd);
        }

        Cause = fault.Describe(start, start + record.Length, maxDepth);
        return false;
    }

    [MethodImpl(Hot.Path)]
    private LineOutcome ReadObject(ObjectSinks members, ReadOnlySpan<byte> json, int row)
    {
        long visit = ++members.Visits;
        for (var items = new JsonItems(json); items.MoveNext();)
        {
            if (members.Find(items.Key, writer.Strings, out bool isExact) is not { } sink)
            {
                return LineOutcome.Misfit;
            }

            // The last of a repeated key counts, but a key in another convention never overrides the field's own.
            if ((sink.Visit != visit || isExact || !sink.Choice.IsExact) && !_unknown.Contains((nint)JsonSyntax.AddressOf(items.Value)))
            {
                json.Overlaps(items.Value, out int start);
                (sink.Visit, sink.Choice) = (visit, (start..(start + items.Value.Length), isExact));
            }
        }

        foreach (var sink in members.Fields)
        {
            var outcome = sink.Visit == visit ? ReadValue(sink, json[sink.Choice.Place], row)
                : sink.RequiredCount > 0 ? Refuse($"the required key {Excerpt.Quote(sink.Path)} is missing.")
                : LineOutcome.Row;
            if (outcome == LineOutcome.Bad && sink.RequiredCount == 0 && (sink.Field.IsOnlyExpected || !sink.Choice.IsExact)
                && sink.Field.ObjectCheck?.Invoke(json) is null)
            {
                // To a schema, a key that only resembles a field is an unknown one, and may hold anything.
                _unknown.Add((nint)JsonSyntax.AddressOf(json[sink.Choice.Place]));
            }
            else if (outcome != LineOutcome.Row)
            {
                return outcome;
            }
        }

        return LineOutcome.Row;
    }

    [MethodImpl(Hot.Path)]
    private LineOutcome ReadValue(Sink sink, ReadOnlySpan<byte> value, int row)
    {
        if (sink.Step == Step.Object && value[0] == '{')
        {
            sink.Column?.Set(row, 0);
            return ReadObject(sink.Members!, value, row);
        }

        if (sink.Step == Step.List && value[0] == '[')
        {
            return ReadList(sink, value, row);
        }

        switch (writer.Write(sink, row, value))
        {
            case Verdict.Accepted:
                return LineOutcome.Row;
            case Verdict.AcceptedAsLegacyText:
                _hasLegacyText = true;
                return LineOutcome.Row;
            case Verdict.AcceptedAsMissing:
                _notFinite.Add(sink.Path);
                return LineOutcome.Row;
            case Verdict.WrongType when Overflow.IsTooLarge(sink.Type, value, writer.Strings):
                _tooLarge.Add(sink.Path);
                return LineOutcome.Row;
            case Verdict.Misfit:
                Cause =
                    $"{Excerpt.Quote(sink.Path)} no longer fits the type that was inferred for it: the file has changed. Open it again.";
                return LineOutcome.Misfit;
            case Verdict.Unreadable:
                return Refuse($"{Excerpt.Quote(sink.Path)} cannot be read: {writer.Refusal}");
            case var refusal:
                return Refuse(refusal.Explain(sink, value));
        }
    }

    private LineOutcome ReadList(Sink sink, ReadOnlySpan<byte> json, int row)
    {
        sink.Lists?.Start(row);
        var outcome = LineOutcome.Row;
        for (var items = new JsonItems(json); outcome == LineOutcome.Row && items.MoveNext();)
        {
            outcome = ReadValue(sink.Element!, items.Value, sink.Lists?.Elements.AddRow() ?? 0);
        }

        return outcome;
    }

    private LineOutcome Refuse(string cause)
    {
        Cause = cause;
        return LineOutcome.Bad;
    }
}
