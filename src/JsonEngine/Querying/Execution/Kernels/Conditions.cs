using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

/// <summary>Applies a condition by clearing, in a mask, the rows that fail it. Later tests look only at the rows that are left.</summary>
internal static class Conditions
{
    // A set is prepared once a query, not once a segment.
    private static readonly ConditionalWeakTable<InSet, MemberSet> Sets = [];

    public static void Narrow(Evaluator rows, Expr condition, Span<ulong> mask)
    {
        if (Masks.IsEmpty(mask))
        {
            return;
        }

        var outer = rows.Live;
        if (condition is not (And or Or or Not or Comparison { Left: ColumnRef, Right: Literal }))
        {
            rows.Live = rows.Scratch.Copy(mask);
        }

        switch (condition)
        {
            case Literal e:
                mask[..(e.Value is 1L ? 0 : mask.Length)].Clear();
                break;
            case And e:
                Narrow(rows, e.Left, mask);
                Narrow(rows, e.Right, mask);
                break;
            case Or e:
                var first = Passing(rows, e.Left, mask);
                Masks.Remove(mask, first);
                Narrow(rows, e.Right, mask);
                Masks.Add(mask, first);
                break;
            case Not e:
                Masks.Remove(mask, Passing(rows, e.Operand, mask));
                break;
            case IsNull e:
                Masks.KeepMissing(mask, rows.Evaluate(e.Operand));
                break;
            case Comparison { Right: Literal { Value: string text } } e:
                KeepTexts(rows, e.Left, TextKernels.For(e.Kind, text), mask, e.Kind == ComparisonKind.Equal ? text : null);
                break;
            case Comparison e when ValueRange.Of(e) is { } range:
                KeepRange(rows, e.Left, range, mask);
                break;
            case Comparison e:
                CompareColumns(rows, e, mask);
                break;
            case TextMatch e:
                bool isSearch = e is { IgnoreCase: false, Kind: TextMatchKind.Contains or TextMatchKind.Equals };
                KeepTexts(rows, e.Operand, TextKernels.For(e), mask, isSearch ? e.Pattern : null);
                break;
            case InSet e:
                Sets.GetValue(e, static test => new MemberSet(test)).Narrow(mask, rows.Evaluate(e.Operand), rows);
                break;
            case AnyElement e:
                KeepAnyElement(rows, e, mask);
                break;
            case Function e:
                e.Narrow(rows, mask);
                break;
            default:
                KeepRange(rows, condition, ValueRange.Only(1), mask);
                break;
        }

        rows.Live = outer;
    }

    public static Span<ulong> Passing(Evaluator rows, Expr condition, ReadOnlySpan<ulong> mask)
    {
        var passing = rows.Scratch.Copy(mask).Span;
        Narrow(rows, condition, passing);
        return passing;
    }

    public static void KeepRange(Evaluator rows, Expr operand, ValueRange range, Span<ulong> mask)
    {
        if (rows.Evaluate(operand) is NumericChunk values)
        {
            range.Narrow(mask, values, rows.Width);
        }
        else
        {
            mask.Clear();
        }
    }

    public static void KeepTexts(Evaluator rows, Expr operand, TextTest test, Span<ulong> mask, string? needle = null)
    {
        if (rows.Evaluate(operand) is TextChunk texts)
        {
            TextKernels.Keep(mask, texts, test, rows.Scratch, rows.Width, needle);
        }
        else
        {
            mask.Clear();
        }
    }

    private static void CompareColumns(Evaluator rows, Comparison comparison, Span<ulong> mask)
    {
        Chunk left = rows.Evaluate(comparison.Left), right = rows.Evaluate(comparison.Right);
        var bothMissing = rows.Scratch.Copy(mask).Span;
        Masks.KeepMissing(bothMissing, left);
        Masks.KeepMissing(bothMissing, right);
        Masks.KeepPresent(mask, left);
        Masks.KeepPresent(mask, right);
        switch (left, right)
        {
            case (NumericChunk a and not (NumericChunk<long> or NumericChunk<double>),
                NumericChunk b and not (NumericChunk<long> or NumericChunk<double>)):
                CompareKernels.KeepWhere(
                    Widening.As<int>(a, rows.Scratch), comparison.Kind, Widening.As<int>(b, rows.Scratch), mask, rows.Width);
                break;
            case (NumericChunk a, NumericChunk b) when comparison.IsFloating:
                CompareKernels.KeepWhere(
                    Widening.As<double>(a, rows.Scratch), comparison.Kind, Widening.As<double>(b, rows.Scratch), mask, rows.Width);
                break;
            case (NumericChunk a, NumericChunk b):
                CompareKernels.KeepWhere(
                    Widening.As<long>(a, rows.Scratch), comparison.Kind, Widening.As<long>(b, rows.Scratch), mask, rows.Width);
                break;
            case (TextChunk a, TextChunk b):
                Masks.Keep(mask, row => TextKernels.Holds(comparison.Kind, TextKernels.Compare(a.GetUtf8(row), b.GetUtf8(row))));
                break;
        }

        if (comparison.Kind == ComparisonKind.Equal)
        {
            Masks.Add(mask, bothMissing);
        }
    }

    private static void KeepAnyElement(Evaluator rows, AnyElement test, Span<ulong> mask)
    {
        if (rows.Evaluate(test.List) is not ListChunk list)
        {
            mask.Clear();
            return;
        }

        var owners = ListKernels.Owners(list, rows.Scratch);
        var passing = rows.Scratch.AllRows(owners.Length);
        if (Bits.Count(mask) < list.Length)
        {
            ListKernels.ElementsOf(mask, owners, passing.Span);
        }

        Narrow(rows.ForElements(test.List.Column, list), test.Condition, passing.Span);
        ListKernels.OwnersOf(new Selection(owners.Length, passing, rows.Scratch).Rows, owners, mask);
    }
}
