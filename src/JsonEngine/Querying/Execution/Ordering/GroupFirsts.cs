using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>
/// Runs a <see cref="FirstOfGroupsNode"/>. Each segment drops the rows that enough of its own beat. The rest are lined up by group, and
/// each group is sorted only as far as its first rows.
/// </summary>
internal sealed class GroupFirsts(FirstOfGroupsNode plan, IGroups groups, HeldRows held, RunSettings settings)
{
    private const int GroupsPerTask = 4096;

    // For each held part, the group of each of its rows.
    private readonly List<ReadOnlyMemory<int>> _groupsByPart = [];
    private long _nextCut = 1 << 16;

    /// <summary>Runs on any thread. Null when there is no row.</summary>
    public Candidates? Prepare(RowBatch batch)
    {
        if (batch.Count == 0)
        {
            return null;
        }

        var scratch = new Scratch();
        var evaluator = new Evaluator(plan.Schema, batch.Segment, scratch, settings) { Live = batch.Mask };
        Chunk[] keys = [.. plan.Keys.Select(evaluator.Evaluate)];
        var rows = groups.Split(keys, batch.Select(scratch), scratch);
        var part = held.WithKeys(batch with { Mask = new ulong[batch.Mask.Length] }, evaluator);
        int[] slots = SlotLeaders.Mark(rows, held.WordsOf([part]), plan, part.Rows.Mask);
        return new Candidates(held.Detach(part, scratch), slots, groups.Prepare(keys, rows), scratch);
    }

    public IEnumerable<RowBatch> Merge(IEnumerable<Candidates?> prepared)
    {
        foreach (var wave in Wave.Of(prepared, candidates => candidates.Slots.Length))
        {
            groups.Locate(wave.ConvertAll(candidates => candidates.Groups));
            foreach (var (rows, slots, located, scratch) in wave)
            {
                Gather.Copy(located.Targets.Span, slots, slots);
                scratch.Dispose();
                held.Add(rows);
                _groupsByPart.Add(slots);
            }

            if (!held.IsLoaded && held.Count > _nextCut)
            {
                Cut();
            }
        }

        groups.Dispose();
        return Give();

        IEnumerable<RowBatch> Give()
        {
            using var scratch = new Scratch();
            var chosen = Choose(scratch).Rows;
            foreach (var batch in plan.KeepsRowOrder ? held.GiveInPlace(chosen.Span) : held.Give(chosen))
            {
                yield return batch;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(
        int part, ReadOnlySpan<int> rows, ReadOnlySpan<ulong> words, ReadOnlySpan<int> groups, int[] next, SortEntry[] entries)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            entries[next[groups[i]]++] = new SortEntry(words[i], new RowId(part, rows[i]));
        }
    }

    // Keeps a scan's memory in step with its answer.
    private void Cut()
    {
        using var scratch = new Scratch();
        var (rows, groupOfRow) = Choose(scratch);
        held.KeepOnly(rows);
        _groupsByPart.Clear();
        int start = 0;
        foreach (var part in held.Parts)
        {
            _groupsByPart.Add(groupOfRow.AsSpan(start, part.Rows.Count).ToArray());
            start += part.Rows.Count;
        }

        _nextCut = Math.Max(_nextCut, held.Count * 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ReadOnlyMemory<RowId> Rows, int[] Groups) Choose(Scratch scratch)
    {
        var keys = held.WordsOf(held.Parts);
        var (entries, ends, kept) = LineUp(keys, scratch);
        if (keys.Length > 0 || plan.PrefersLater)
        {
            SortEach(keys.Length > 0 ? new RowSorter(keys) : null, entries, ends, scratch);
        }

        var (rows, groupOfRow) = (scratch.Rent<RowId>(kept), scratch.Rent<int>(kept));
        for (int group = 0, start = 0, next = 0; next < kept; start = ends[group++])
        {
            foreach (var entry in entries.AsSpan(start, Math.Min(ends[group] - start, plan.Count)))
            {
                (rows[next], groupOfRow[next++]) = (entry.Id, group);
            }
        }

        return (rows.AsMemory(0, kept), groupOfRow);
    }

    // The held rows group after group, where each group ends, and how many rows the answer has.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (SortEntry[] Entries, int[] Ends, int Kept) LineUp(KeyWords[] keys, Scratch scratch)
    {
        int groupCount = groups.Count, kept = 0;
        int[] next = scratch.Filled<int>(groupCount);
        foreach (var ofPart in _groupsByPart)
        {
            foreach (int group in ofPart.Span)
            {
                next[group]++;
            }
        }

        for (int group = 0, start = 0; group < groupCount; group++)
        {
            kept += Math.Min(next[group], plan.Count);
            (next[group], start) = (start, start + next[group]);
        }

        var entries = scratch.Rent<SortEntry>(checked((int)held.Count));
        for (int part = 0; part < held.Parts.Count; part++)
        {
            using var own = new Scratch();
            var rows = held.Parts[part].Rows.Select(own);
            var words = own.Take<ulong>(rows.Count).Span;
            keys.FirstOrDefault()?.First(part, rows, words, own);
            Deal(part, rows.Rows, words, _groupsByPart[part].Span, next, entries);
        }

        return (entries, next, kept);
    }

    private void SortEach(RowSorter? sorter, SortEntry[] entries, int[] ends, Scratch scratch)
    {
        var spare = scratch.Rent<SortEntry>((int)held.Count);
        int groupCount = groups.Count, perTask = Math.Clamp(groupCount / 64, 1, GroupsPerTask);
        settings.Share((groupCount + perTask - 1) / perTask, held.Count, task =>
        {
            var pending = new Stack<RowSorter.Run>();
            for (int group = task * perTask; group < Math.Min(groupCount, (task + 1) * perTask); group++)
            {
                int start = group == 0 ? 0 : ends[group - 1];
                if (ends[group] - start > 1)
                {
                    entries.AsSpan(start, plan.PrefersLater ? ends[group] - start : 0).Reverse();
                    sorter?.Sort(entries, spare, new(start, ends[group] - start), new Window(start, (long)start + plan.Count), pending);
                }
            }
        });
    }

    /// <summary>A segment's rows that may be among the first, each with its slot. It holds scratch memory until it is merged.</summary>
    internal sealed record Candidates(KeyedRows Rows, int[] Slots, SlotGroups Groups, Scratch Scratch);
}
