using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

/// <summary>The constants of an <see cref="InSet"/>, in the forms that chunks are tested against. Thread-safe.</summary>
internal sealed class MemberSet
{
    private readonly TextInterner _texts = new();
    private readonly HashSet<long> _integers = [];
    private readonly HashSet<double> _numbers = [];

    public MemberSet(InSet test)
    {
        foreach (var member in test.Values)
        {
            switch (member.Value)
            {
                // Half of a surrogate pair has no UTF-8, and so is in no column.
                case string text when Encoding.UTF8.GetBytes(text) is var utf8 && Encoding.UTF8.GetString(utf8) == text:
                    _texts.Intern(utf8);
                    break;
                case long whole when test.Operand.Type != ColumnType.Number:
                    _integers.Add(whole);
                    break;
                case long or double:
                    _numbers.Add(member.AsDouble());
                    break;
            }
        }
    }

    public void Narrow(Span<ulong> mask, Chunk chunk, Evaluator rows)
    {
        Masks.KeepPresent(mask, chunk);
        if (chunk is TextChunk texts)
        {
            TextKernels.Keep(mask, texts, text => _texts.IndexOf(text) >= 0, rows.Scratch, rows.Width);
        }
        else if (chunk is NumericChunk values && !TryList(mask, values, rows))
        {
            Masks.Keep(mask, row => _integers.Contains(values.GetInt64(row)) || _numbers.Contains(values.GetDouble(row)));
        }
    }

    // Whole numbers that span little get a verdict each, which is cheaper to clear than their rows are to hash.
    private bool TryList(Span<ulong> mask, NumericChunk values, Evaluator rows)
    {
        long budget = Bits.Count(mask) * 32L;
        if (WholeRange.Of(values) is not { } range || !range.IsWithin(1L << 52) || range.Span > (ulong)Math.Min(budget, 1 << 22)
            || (_integers.Count + _numbers.Count) * 8L > budget)
        {
            return false;
        }

        var verdicts = rows.Scratch.Filled<byte>((int)range.Span + 1).AsSpan(0, (int)range.Span + 1);
        foreach (long whole in _integers)
        {
            if (whole >= range.Min && whole <= range.Max)
            {
                verdicts[(int)(whole - range.Min)] = 1;
            }
        }

        foreach (double number in _numbers)
        {
            if (number >= range.Min && number <= range.Max && double.IsInteger(number))
            {
                verdicts[(int)((long)number - range.Min)] = 1;
            }
        }

        CodeKernels.KeepListed(mask, values, verdicts, range.Min, rows.Scratch, rows.Width);
        return true;
    }
}
