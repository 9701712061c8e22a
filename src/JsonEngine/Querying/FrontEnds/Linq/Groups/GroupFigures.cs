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

    /// <summary>The same over the rows where they lie, with all their columns. Null unless that is quick.</summary>
    public virtual BoundQuery? FilterOf(int group) => null;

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
    public virtual IList<T>? TryItems<T>(int group, MemberChoice choice, BoundFacts? reading, Func<RowCursor, T> make)
    {
        if (TryMembers(choice, reading?.Columns, group) is not { } members)
        {
            return null;
        }

        var places = members.PlacesOf(group);
        places = !(choice.Count < places.Count) ? places : choice.IsLast ? places[^1..] : places[..choice.Count.Value];
        return new MemberList<T>(places, members.ReadersFor(reading?.Reads), make);
    }
}
