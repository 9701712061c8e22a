using JsonEngine.Input;

namespace JsonEngine.Cli.Commands;

internal readonly record struct LineFault(string File, long Line, ValidationError Error);

/// <summary>One pass of a validator over some input. Lines that the reader itself refuses count as invalid too.</summary>
internal sealed class InputCheck(RecordReader reader, SchemaValidator validator)
{
    private long _read;
    private long _refused;
    private int _unreadableListed;

    public long Total => _read + reader.Report.SkippedLines;

    public long Invalid => _refused + reader.Report.SkippedLines;

    public IEnumerable<string> Warnings => reader.Report.SkippedLines - _unreadableListed is > 0 and long unlisted
        ? reader.Report.Notes.Append($"{unlisted} more lines could not be read as JSON and are not listed.")
        : reader.Report.Notes;

    /// <summary>Every fault, in the input's order.</summary>
    public IEnumerable<LineFault> Run()
    {
        (string File, long Line) expected = ("", 0);
        foreach (InputRecord record in reader.Read())
        {
            // The reader can only have refused a line where the numbering jumps.
            foreach (LineFault fault in (record.File, record.Line) == expected ? [] : NewlyUnreadable())
            {
                yield return fault;
            }

            expected = (record.File, record.Line + 1);
            IReadOnlyList<ValidationError> errors = validator.Validate(record.Json.Span);
            _read++;
            _refused += errors.Count > 0 ? 1 : 0;
            for (int i = 0; i < errors.Count; i++)
            {
                yield return new LineFault(record.File, record.Line, errors[i]);
            }
        }

        foreach (LineFault fault in NewlyUnreadable())
        {
            yield return fault;
        }
    }

    private LineFault[] NewlyUnreadable()
    {
        LineFault[] faults =
        [
            .. reader.Report.BadLines.Skip(_unreadableListed)
                .Select(bad => new LineFault(bad.File, bad.Line, new ValidationError("", "json", bad.Cause))),
        ];
        _unreadableListed += faults.Length;
        return faults;
    }
}
