using System.Diagnostics;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

/// <summary>Computes the values of expressions over one segment. They last as long as its <see cref="Scratch"/>.</summary>
internal sealed class Evaluator(TableSchema schema, Segment segment, Scratch scratch, VectorWidth width)
{
    public Segment Segment => segment;

    public Scratch Scratch => scratch;

    public VectorWidth Width => width;

    private (Evaluator Rows, ListChunk List)? Owner { get; init; }

    public Chunk Evaluate(Expr expr) => expr switch
    {
        ColumnRef e => schema.Contains(e.Column) ? segment[e.Column.Index] : FromOwner(e),
        Literal e => Repeat(e),
        Arithmetic e => Calculate(e),
        TimeBucket e => Evaluate(e.Operand) is NumericChunk times ? ArithmeticKernels.Bucket(times, e.Ticks, scratch) : Missing(),
        EpochTime e => Evaluate(e.Operand) is NumericChunk epochs ? ArithmeticKernels.ToTimes(epochs, scratch) : Missing(),
        Length e => Evaluate(e.Operand) switch
        {
            ListChunk list => EachRow(list, row => list.Offsets.Span[row + 1] - list.Offsets.Span[row]),
            TextChunk texts => EachRow(texts, row => Encoding.UTF8.GetCharCount(texts.GetUtf8(row))),
            _ => Missing(),
        },
        EnumOrdinal e =>
            Evaluate(e.Operand) is TextChunk texts ? EachRow(texts, row => EnumNames.IndexOf(e.Names, texts.GetString(row)!)) : Missing(),
        Function e => e.Evaluate(this),
        { Type: ColumnType.Boolean } => Truth(expr),
        _ => throw new UnreachableException(),
    };

    /// <summary>An evaluator for the elements of a list, whose expressions may also read the rows that hold them.</summary>
    public Evaluator ForElements(ColumnInfo column, ListChunk list) =>
        new(column.Elements!, list.Elements, scratch, width) { Owner = (this, list) };

    private NullChunk Missing() => new(segment.RowCount);

    private Chunk Calculate(Arithmetic expr) => (Evaluate(expr.Left), Evaluate(expr.Right)) switch
    {
        (NumericChunk left, NumericChunk right) when expr.Type == ColumnType.Integer =>
            ArithmeticKernels.Calculate<long>(expr.Kind, left, right, scratch),
        (NumericChunk left, NumericChunk right) => ArithmeticKernels.Calculate<double>(expr.Kind, left, right, scratch),
        _ => Missing(),
    };

    private Chunk Repeat(Literal literal)
    {
        int rows = segment.RowCount;
        switch (literal.Value)
        {
            case long whole:
                return new NumericChunk<long>(scratch.Filled(rows, whole).AsMemory(0, rows), default, whole, whole);
            case double number:
                return new NumericChunk<double>(scratch.Filled(rows, number).AsMemory(0, rows), default, number, number);
            case string text:
                byte[] utf8 = Encoding.UTF8.GetBytes(text);
                var codes = new NumericChunk<byte>(scratch.Filled<byte>(rows).AsMemory(0, rows), default, 0, 0);
                return new TextChunk(new TextPool(utf8, new[] { 0, utf8.Length }), codes, default);
            default:
                return Missing();
        }
    }

    private NumericChunk<int> Truth(Expr condition)
    {
        var mask = scratch.AllRows(segment.RowCount);
        Conditions.Narrow(this, condition, mask.Span);
        return EachRow(null, row => Bits.Get(mask.Span, row) ? 1 : 0);
    }

    private NumericChunk<int> EachRow(Chunk? source, Func<int, int> valueAt)
    {
        var result = scratch.Take<int>(segment.RowCount);
        var values = result.Span;
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = source?.IsNull(row) == true ? 0 : valueAt(row);
        }

        return NumericChunks.Wrap<int>(result, source?.Validity ?? default);
    }

    private Chunk FromOwner(ColumnRef reference)
    {
        var (rows, list) = Owner
            ?? throw new QueryException($"The column '{reference}' belongs to another query than the one it is used in.");
        var source = rows.Evaluate(reference);
        var repeated = new ChunkBuilder(reference.Column.Field);
        for (int row = 0; row < list.Length; row++)
        {
            for (int element = list.Offsets.Span[row]; element < list.Offsets.Span[row + 1]; element++)
            {
                repeated.Add(source, row);
            }
        }

        return repeated.Build();
    }
}
