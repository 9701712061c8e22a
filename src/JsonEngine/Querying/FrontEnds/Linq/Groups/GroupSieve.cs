using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>What one of the operators after <c>GroupBy</c> does, by the facts of its lambda.</summary>
internal abstract record SieveStep(LambdaFacts Facts)
{
    public sealed record Filter(LambdaFacts Facts) : SieveStep(Facts);

    public sealed record Project(LambdaFacts Facts) : SieveStep(Facts);

    /// <summary>A sort by this key, and maybe further ones, of which only the first items are kept.</summary>
    public sealed record Rank(LambdaFacts Facts, bool IsDescending, int Count) : SieveStep(Facts);
}

/// <summary>
/// Finds, on the columns of their figures, the groups that the operators after <c>GroupBy</c> are sure to drop. Those operators still
/// run on the others, so the sieve may stop at any step that it cannot follow.
/// </summary>
internal sealed class GroupSieve(PreviewFigures preview, GroupFigures figures, int count, bool keysHaveGaps, RunSettings settings)
{
    private const int GroupsPerBlock = 32_768;

    private readonly List<(AggregateCall Call, NumericChunk Values)> _columns = [];
    private readonly List<Term> _conditions = [];

    /// <summary>A bit for each group that may be in the result. Null for all.</summary>
    public ulong[]? Run(SieveStep[] steps)
    {
        var rank = Follow(steps);
        if (_columns.Count == 0)
        {
            return null;
        }

        var schema = Schema();
        Expr[] conditions = [.. _conditions.Select(condition => Formulas.Bind(condition, schema)!)];
        var key = rank is null ? null : Formulas.Bind(rank.Value.Key, schema);
        ulong[] mask = Bits.All(count);
        try
        {
            Narrow(schema, conditions, key is null ? null : new SortKey(key, rank!.Value.Step.IsDescending), rank?.Step.Count ?? 0, mask);
            return mask;
        }
        catch (InvalidOperationException)
        {
            // A figure is missing where the lambda takes it to be there. The lambda throws that in its place.
            return null;
        }
    }

    private static bool Has(Term term, TermKind kind) => term.Kind == kind || term.Operands.Any(operand => Has(operand, kind));

    // Gathers the filters, as terms over the figures, up to the sort or the first step that cannot be followed.
    private (SieveStep.Rank Step, Term Key)? Follow(SieveStep[] steps)
    {
        Term? items = null;
        foreach (var step in steps)
        {
            // What is sorted is read all at once. Otherwise a captured variable could change between two groups.
            var needed = LambdaTraits.Pure | (steps[^1] is SieveStep.Rank ? 0 : LambdaTraits.CapturesNothing);
            if (!step.Facts.Has(needed) || step.Facts.Has(LambdaTraits.PicksRows) || step.Facts.Formula is not { } formula
                || (items is null ? OverFigures(step.Facts, formula) : ItemLayout.Resolve(formula, items)) is not { } term)
            {
                return null;
            }

            if (step is SieveStep.Project)
            {
                // A dropped group is never projected. Where a projection throws, that is all but always for a missing value.
                bool mayThrow = Has(term, TermKind.Unknown) || Has(term, TermKind.Value);
                if ((mayThrow && (keysHaveGaps || _columns.Exists(column => column.Values.HasNulls)))
                    || (items is not null && term.Kind == TermKind.Members))
                {
                    return null;
                }

                items = term;
            }
            else if (Formulas.Bind(term, Schema()) is null)
            {
                return null;
            }
            else if (step is SieveStep.Rank rank)
            {
                return (rank, term);
            }
            else
            {
                _conditions.Add(term);
            }
        }

        return null;
    }

    private TableSchema Schema() => new("", [.. _columns.Select((column, index) => new Field($"{index}", column.Call.Type))]);

    private Term? OverFigures(LambdaFacts facts, Term formula) => facts.Has(LambdaTraits.TakesGroup) && preview.AskedBy(facts) is { } calls
        ? formula.Replace(term => term.Kind != TermKind.Figure ? null : ColumnOf(calls[(long)term.Operands[0].Value!]))
        : null;

    private Term ColumnOf(AggregateCall call)
    {
        if (call.Argument is ToSingle || call.Operands.Any(Function.IsLiveRowsNeededBy)
            || figures.TryShared(call, group: 0) is not NumericChunk values)
        {
            return Term.Of(TermKind.Unknown);
        }

        _columns.Add((call, values));
        return Term.Column($"{_columns.Count - 1}");
    }

    private void Narrow(TableSchema schema, Expr[] conditions, SortKey? key, int kept, ulong[] mask)
    {
        int blocks = (count + GroupsPerBlock - 1) / GroupsPerBlock;
        var (keys, scratches) = (new Chunk[blocks], new Scratch[blocks]);
        settings.Share(blocks, count, block =>
        {
            int start = block * GroupsPerBlock, length = Math.Min(GroupsPerBlock, count - start);
            var segment = new Segment(length, [.. _columns.Select(column => column.Values.Slice(start, length))]);
            var rows = new Evaluator(schema, segment, scratches[block] = new Scratch(), settings.Width);
            Array.ForEach(conditions, condition => Conditions.Narrow(rows, condition, MaskOf(block).Span));
            keys[block] = key is { } sort ? rows.Evaluate(sort.Value, MaskOf(block)) : new NullChunk(length);
        });
        if (key is { } order && kept > 0 && kept < count / 2)
        {
            KeepFirst(new KeyWords(order, keys));
        }

        Array.ForEach(scratches, scratch => scratch.Dispose());

        Memory<ulong> MaskOf(int block) =>
            mask.AsMemory(block * GroupsPerBlock / 64, Math.Min(GroupsPerBlock / 64, mask.Length - (block * GroupsPerBlock / 64)));

        // A group goes once enough before it are strictly ahead, so ties stay for further keys to settle.
        void KeepFirst(KeyWords words)
        {
            var top = new TopK<ulong>(kept, Comparer<ulong>.Default);
            for (int block = 0; block < blocks; block++)
            {
                var rows = new Selection(keys[block].Length, scratches[block].Copy(MaskOf(block).Span), scratches[block]);
                var firsts = scratches[block].Take<ulong>(rows.Count).Span;
                words.First(block, rows, firsts, scratches[block]);
                KeepAhead(firsts, rows.Rows, top, MaskOf(block).Span);
                scratches[block].Dispose();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepAhead(ReadOnlySpan<ulong> words, ReadOnlySpan<int> rows, TopK<ulong> top, Span<ulong> mask)
    {
        ulong bar = top.TryGetBar(out ulong last) ? last : ulong.MaxValue;
        foreach (ulong word in words)
        {
            if (word < bar)
            {
                top.Offer(word);
                bar = top.TryGetBar(out last) ? last : bar;
            }
        }

        mask.Clear();
        for (int i = 0; i < words.Length; i++)
        {
            if (words[i] <= bar)
            {
                Bits.Set(mask, rows[i]);
            }
        }
    }
}
