using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The groups of a whole query, numbered in order of first appearance.</summary>
internal sealed class GroupTable(KeyDictionary[] keys)
{
    // Keys are joined two at a time: the id of all keys so far with the id of the next.
    private readonly Int64Interner[] _joins = [.. keys.Skip(1).Select(_ => new Int64Interner())];
    private readonly int[][] _keyIdsByGroup = [.. keys.Select(_ => Array.Empty<int>())];
    private int[] _groupPlusOneById = [];

    /// <summary>Without keys there is always one group, even of no rows.</summary>
    public int Count { get; private set; } = keys.Length == 0 ? 1 : 0;

    /// <summary>The group of each given row, adding those that are new. No two of the rows have the same keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Locate(IReadOnlyList<Chunk> chunks, Selection rows, Scratch scratch)
    {
        var groups = scratch.Take<int>(rows.Count);
        var keyIds = new Memory<int>[keys.Length];
        for (int key = 0; key < keys.Length; key++)
        {
            keyIds[key] = keys[key].Identify(chunks[key], rows, scratch);
            if (key == 0)
            {
                keyIds[0].CopyTo(groups);
            }
            else
            {
                _joins[key - 1].Intern(groups.Span, keyIds[key].Span, groups.Span, scratch);
            }
        }

        NumberGroups(groups.Span);
        for (int key = 0; key < keys.Length; key++)
        {
            Growth.Ensure(ref _keyIdsByGroup[key], Count);
            Gather.Scatter(keyIds[key].Span, groups.Span, _keyIdsByGroup[key]);
        }

        return groups.Span;
    }

    public Segment Keys() => new(Count, [.. keys.Select((key, index) => key.Decode(_keyIdsByGroup[index].AsSpan(0, Count)))]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberGroups(Span<int> ids)
    {
        Growth.Ensure(ref _groupPlusOneById, _joins is [.., var last] ? last.Count : keys[0].IdLimit);
        foreach (ref int id in ids)
        {
            ref int group = ref _groupPlusOneById[id];
            id = (group != 0 ? group : group = ++Count) - 1;
        }
    }
}
