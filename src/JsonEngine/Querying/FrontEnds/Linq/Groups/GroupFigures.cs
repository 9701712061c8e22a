using System.Diagnostics;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>What stands behind the <see cref="Group{TKey, TRecord, TColumns}"/> objects of one run of a query.</summary>
internal abstract class GroupFigures
{
    /// <summary>What lambdas over handles were found to mean, of those that mean the same for every group.</summary>
    public List<(Delegate Lambda, Expr Value)> Meanings { get; init; } = [];

    /// <summary>A figure of a group, as a chunk and its row there.</summary>
    public abstract Chunk Get(in AggregateCall call, int group, out int row);

    /// <summary>The figure of every group, or null if a pass over all rows is not worth it for this one.</summary>
    public abstract Chunk? TryShared(in AggregateCall call, int group);

    /// <summary>Some rows of every group, with at least these columns. Null likewise, unless all rows are chosen.</summary>
    public abstract GroupMembers? TryMembers(MemberChoice choice, IReadOnlySet<int>? columns, int group);

    /// <summary>A query over one group's rows.</summary>
    public abstract BoundQuery QueryOf(int group, IReadOnlySet<int>? columns);

    public Expr Describe<TColumns, TColumn>(Func<TColumns, TColumn> lambda, HandleSet<TColumns> handles)
        where TColumn : IColumn
    {
        foreach (var (known, meaning) in CollectionsMarshal.AsSpan(Meanings))
        {
            if (ReferenceEquals(known, lambda))
            {
                return meaning;
            }
        }

        var value = handles.Describe(lambda);
        if (this is PreviewFigures { IsConstant: true })
        {
            Meanings.Add((lambda, value));
        }

        return value;
    }

    /// <summary>
    /// Some of a group's rows as items, of which only <paramref name="reading"/> is looked at. Null as for <see cref="TryMembers"/>.
    /// </summary>
    public IList<T>? TryItems<T>(int group, MemberChoice choice, BoundFacts? reading, Func<RowCursor, T> make)
    {
        if (TryMembers(choice, reading?.Columns, group) is not { } members)
        {
            return null;
        }

        var places = members.PlacesOf(group);
        return new MemberList<T>(choice.Count < places.Count
            ? places[..choice.Count.Value]
            : places, members.ReadersFor(reading?.Reads), make);
    }
}

/// <summary>One stand-in group that notes which aggregates pure lambdas ask of it, so that a single pass can compute them all.</summary>
internal sealed class PreviewFigures(BoundQuery query) : GroupFigures
{
    public List<AggregateCall> Calls { get; } = [];

    /// <summary>
    /// Whether the lambda that is being tried captures nothing, so that neither do those inside it but for its own locals.
    /// </summary>
    public bool IsConstant { get; set; }

    public override Chunk Get(in AggregateCall call, int group, out int row)
    {
        row = 0;
        return TryShared(call, group);
    }

    public override Chunk TryShared(in AggregateCall call, int group)
    {
        // What can fail must wait until a real group asks for it.
        if (!Calls.Contains(call) && !call.Operands.Any(Function.IsLiveRowsNeededBy))
        {
            Calls.Add(call);
        }

        var standIn = new ChunkBuilder(call.Type.IsText() ? ColumnType.Text : ColumnType.Integer);
        if (call.Type.IsText())
        {
            standIn.Add("");
        }
        else
        {
            standIn.Add(1L);
        }

        return standIn.Build();
    }

    // One row of stand-ins lets a lambda go on past First() to the aggregates after it.
    public override GroupMembers TryMembers(MemberChoice choice, IReadOnlySet<int>? columns, int group) => GroupMembers.StandIn(query);

    public override BoundQuery QueryOf(int group, IReadOnlySet<int>? columns) => throw new UnreachableException();
}
