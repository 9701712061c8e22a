using System.Runtime.CompilerServices;
using JsonEngine.Input;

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
internal sealed unsafe class GeneralParser(SlotTree tree, ValueWriter writer, int maxDepth)
{
    private readonly HashSet<string> _notFinite = [];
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

        _hasLegacyText = false;
        _notFinite.Clear();
        int row = tree.Rows.AddRow();
        var outcome = ReadObject(tree.Root, record, row);
        if (outcome != LineOutcome.Row)
        {
            tree.Rows.Truncate(row);
            return outcome;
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

    private bool HasValidSyntax(ReadOnlySpan<byte> record)
    {
        SyntaxFault fault = default;
        byte* start = JsonItems.AddressOf(record);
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
    private LineOutcome ReadObject(ObjectSlots members, ReadOnlySpan<byte> json, int row)
    {
        long visit = ++members.Visits;
        for (var items = new JsonItems(json); items.MoveNext();)
        {
            if (members.Find(items.Key, writer.Strings, out bool isExact) is not { } slot)
            {
                return LineOutcome.Misfit;
            }

            // The last of a repeated key counts, but a key in another convention never overrides the field's own.
            if (slot.Visit != visit || isExact || !slot.Choice.IsExact)
            {
                json.Overlaps(items.Value, out int start);
                (slot.Visit, slot.Choice) = (visit, (start..(start + items.Value.Length), isExact));
            }
        }

        foreach (var slot in members.Fields)
        {
            var outcome = slot.Visit == visit ? ReadValue(slot, json[slot.Choice.Place], row)
                : slot.RequiredCount > 0 ? Refuse($"the required key {Excerpt.Quote(slot.Path)} is missing.")
                : LineOutcome.Row;
            if (outcome != LineOutcome.Row)
            {
                return outcome;
            }
        }

        return LineOutcome.Row;
    }

    [MethodImpl(Hot.Path)]
    private LineOutcome ReadValue(Slot slot, ReadOnlySpan<byte> value, int row)
    {
        if (slot.Step == Step.Object && value[0] == '{')
        {
            slot.Column?.Set(row, 0);
            return ReadObject(slot.Members!, value, row);
        }

        if (slot.Step == Step.List && value[0] == '[')
        {
            return ReadList(slot, value, row);
        }

        switch (writer.Write(slot, row, value))
        {
            case Verdict.Accepted:
                return LineOutcome.Row;
            case Verdict.AcceptedAsLegacyText:
                _hasLegacyText = true;
                return LineOutcome.Row;
            case Verdict.AcceptedAsMissing:
                _notFinite.Add(slot.Path);
                return LineOutcome.Row;
            case Verdict.Misfit:
                Cause =
                    $"{Excerpt.Quote(slot.Path)} no longer fits the type that was inferred for it: the file has changed. Open it again.";
                return LineOutcome.Misfit;
            case var refusal:
                return Refuse(refusal.Explain(slot, value));
        }
    }

    private LineOutcome ReadList(Slot slot, ReadOnlySpan<byte> json, int row)
    {
        slot.Lists?.Start(row);
        var outcome = LineOutcome.Row;
        for (var items = new JsonItems(json); outcome == LineOutcome.Row && items.MoveNext();)
        {
            outcome = ReadValue(slot.Element!, items.Value, slot.Lists?.Elements.AddRow() ?? 0);
        }

        return outcome;
    }

    private LineOutcome Refuse(string cause)
    {
        Cause = cause;
        return LineOutcome.Bad;
    }
}
