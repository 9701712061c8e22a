using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A value of one element of a list. Missing past either end.</summary>
/// <param name="List">The list.</param>
/// <param name="Index">From 0 at the start, or from -1 at the end.</param>
/// <param name="Value">An expression over the list's elements. It is no object.</param>
internal sealed record Element(ColumnRef List, int Index, Expr Value) : Function(Value.Type)
{
    public override IEnumerable<Expr> Operands => [List];

    /// <summary>Works on the value within its element, where a list is still a column.</summary>
    public static Expr Within(Expr value, TableSchema schema, Func<Expr, TableSchema, Expr> change) => value is Element element
        ? new Element(element.List, element.Index, Within(element.Value, element.List.Column.Elements!, change))
        : change(value, schema);

    public override Chunk Evaluate(Evaluator rows)
    {
        var missing = new NullChunk(rows.Segment.RowCount);
        if (rows.Evaluate(List) is not ListChunk { Elements.RowCount: > 0 } list)
        {
            return missing;
        }

        var offsets = list.Offsets.Span;
        var picks = rows.Scratch.Take<RowId>(list.Length).Span;
        var wanted = rows.Scratch.Filled<ulong>(Bits.WordsFor(list.Elements.RowCount)).AsMemory(0, Bits.WordsFor(list.Elements.RowCount));
        for (int row = 0; row < picks.Length; row++)
        {
            long element = (long)Index + offsets[Index < 0 ? row + 1 : row];
            bool exists = element >= offsets[row] && element < offsets[row + 1];
            picks[row] = exists ? new RowId(0, (int)element) : new RowId(1, row);
            if (exists)
            {
                Bits.Set(wanted.Span, (int)element);
            }
        }

        var values = rows.ForElements(List.Column, list).Evaluate(Value, wanted);
        return new RowGather(picks, partCount: 2, rows.Scratch).From(Fields.For(Value, ""), part => part == 0 ? values : missing);
    }

    public override string Describe()
    {
        string inner = Value is ColumnRef { Column.Path: "" } or JsonOf { Column: null } ? "" : $".{Value}";
        return FormattableString.Invariant($"{List}[{Index}]{inner}");
    }
}
