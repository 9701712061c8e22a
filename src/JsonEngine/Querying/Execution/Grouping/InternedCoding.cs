using System.Runtime.CompilerServices;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Grouping;

/// <summary>Codes for values that are not known beforehand: one more than their id in a <see cref="ShardedInterner"/>.</summary>
internal abstract class InternedCoding(int width, RunSettings settings) : KeyCoding
{
    public override ulong Limit => (ulong)Known.IdLimit + 1;

    protected ShardedInterner Known { get; } = new(width, settings);

    public override void Dispose()
    {
        Known.Dispose();
        base.Dispose();
    }

    protected override void Complete(List<KeyCodes> wave)
    {
        long rows = 0;
        wave.ForEach(codes => rows += codes.Rows.Count);
        Known.Intern(wave.ConvertAll(codes => codes.Pending!));
        settings.Share(wave.Count, rows, segment => Replace(wave[segment]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Replace(KeyCodes codes)
    {
        var ids = codes.Pending!.IdsInOrder(codes.Scratch);
        foreach (ref ulong value in codes.Values)
        {
            value = (uint)ids[(int)value] + 1;
        }

        codes.MarkMissing();
    }
}
