using System.Diagnostics;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

/// <summary>Computes the values of expressions over one segment. They last as long as its <see cref="Scratch"/>.</summary>
internal sealed class Evaluator(TableSchema schema, Segment segment, Scratch scratch, VectorWidth width)
{
    private Dictionary<Expr, Computed>? _computed;

    public Evaluator(TableSchema schema, Segment segment, Scratch scratch, RunSettings settings)
        : this(schema, segment, scratch, settings.Width) => Memory = settings.Memory;

    public RunMemory? Memory { get; }

    public Segment Segment => segment;

    public Scratch Scratch => scratch;

    public VectorWidth Width => width;

    /// <summary>
    /// The rows whose values are wanted, which are those that C# would compute them for; empty for all. A kernel that can fail, count or
    /// take long keeps to these, and may leave any value in the others.
    /// </summary>
    public ReadOnlyMemory<ulong> Live { get; set; }

    private (Evaluator Rows, ListChunk List)? Owner { get; init; }

    /// <summary>An expression that is asked for again, for no further rows, is not computed again.</summary>
    public Chunk Evaluate(Expr expr)
    {
        if (expr is ColumnRef reference && schema.Contains(reference.Column))
        {
            return segment[reference.Column.Index];
        }

        _computed ??= new(ReferenceEqualityComparer.Instance);
        if (!_computed.TryGetValue(expr, out var known) || !Masks.Covers(known.Live.Span, Live.Span))
        {
            _computed[expr] = known = new Computed(Compute(expr), Live);
        }

        return known.Values;
    }

    /// <summary>Evaluates with other rows <see cref="Live"/>. No bit of that mask may be set afterwards.</summary>
    public Chunk Evaluate(Expr expr, ReadOnlyMemory<ulong> live)
    {
        (var outer, Live) = (Live, live);
        var values = Evaluate(expr);
        Live = outer;
        return values;
    }

    /// <summary>A mask of the <see cref="Live"/> rows that is the caller's to change.</summary>
    public Memory<ulong> CopyLive() => Live.IsEmpty ? scratch.AllRows(segment.RowCount) : scratch.Copy(Live.Span);

    /// <summary>An evaluator for the elements of a list, whose expressions may also read the rows that hold them.</summary>
    public Evaluator ForElements(ColumnInfo column, ListChunk list) =>
        new(column.Elements!, list.Elements, scratch, width) { Owner = (this, list) };

    private Chunk Compute(Expr expr) => expr switch
    {
        ColumnRef e => FromOwner(e),
        Literal e => Repeat(e),
        EpochTime e => Evaluate(e.Operand) is NumericChunk epochs ? ArithmeticKernels.ToTimes(epochs, scratch) : Missing(),
        Function e => e.Evaluate(this),
        Arithmetic e => Formula.Takes(e) ? Formula.Compute(e, this) : Divide(e),
        TimeBucket e => Evaluate(e.Operand) is NumericChunk times ? ArithmeticKernels.Bucket(times, e.Ticks, scratch) : Missing(),
        Length e => Evaluate(e.Operand) switch
        {
            ListChunk list => ListKernels.Lengths(list, scratch),
            TextChunk texts => TextKernels.Measure(texts, Encoding.UTF8.GetCharCount, Live.Span, scratch),
            _ => Missing(),
        },
        EnumOrdinal e => Evaluate(e.Operand) is TextChunk texts ? Ordinals(texts, e.Names) : Missing(),
        { Type: ColumnType.Boolean } => Truth(expr),
        _ => throw new UnreachableException(),
    };

    private NullChunk Missing() => new(segment.RowCount);

    private Chunk Divide(Arithmetic expr)
    {
        bool remainder = expr.Kind == ArithmeticKind.Remainder;
        var left = Evaluate(expr.Left) as NumericChunk;
        var quick = left is not null && expr.Right is Literal { Value: long divisor }
            ? ArithmeticKernels.TryDivide(left, divisor, remainder, scratch)
            : null;
        return quick ?? (Evaluate(expr.Right) is NumericChunk right && left is not null
            ? ArithmeticKernels.Divide(left, right, remainder, scratch)
            : (Chunk)Missing());
    }

    // A dictionary may have an entry that no row uses, such as the empty text of missing values.
    private NumericChunk Ordinals(TextChunk texts, IReadOnlyList<string> names) => TextKernels.Measure(
        texts,
        text => text.IsEmpty && !names.Contains("") ? 0 : EnumNames.IndexOf(names, Encoding.UTF8.GetString(text)),
        Live.Span,
        scratch);

    private Chunk Repeat(Literal literal)
    {
        int rows = segment.RowCount;
        switch (literal.Value)
        {
            case long small and >= 0 and <= byte.MaxValue:
                return new NumericChunk<byte>(scratch.Filled(rows, (byte)small).AsMemory(0, rows), default, (byte)small, (byte)small);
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

    private NumericChunk Truth(Expr condition)
    {
        var mask = CopyLive();
        Conditions.Narrow(this, condition, mask.Span);
        return ArithmeticKernels.Flags(mask.Span, segment.RowCount, scratch);
    }

    private Chunk FromOwner(ColumnRef reference)
    {
        var (rows, list) = Owner
            ?? throw new QueryException($"The column '{reference}' belongs to another query than the one it is used in.");
        var source = rows.Evaluate(reference);
        return new RowGather(ListKernels.Owners(list, scratch), scratch).From(reference.Column.Field, _ => source);
    }

    private sealed record Computed(Chunk Values, ReadOnlyMemory<ulong> Live);
}
