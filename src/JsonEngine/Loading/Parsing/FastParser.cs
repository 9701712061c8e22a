using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Simd;
using static JsonEngine.Loading.JsonSyntax;

namespace JsonEngine.Loading;

internal abstract unsafe class FastParser
{
    /// <summary>Null where there are no vectors to be fast with.</summary>
    public static FastParser? For(VectorWidth width, SinkTree tree, ValueWriter writer) => width switch
    {
        VectorWidth.Bits512 => new FastParser<Scan512>(tree, writer),
        VectorWidth.Bits256 => new FastParser<Scan256>(tree, writer),
        VectorWidth.Bits128 => new FastParser<Scan128>(tree, writer),
        _ => null,
    };

    /// <summary>Adds a row for the rest of one line, if that is plainly good.</summary>
    public bool TryReadLine(ReadOnlySpan<byte> pinned) => ReadLines(pinned[..1], int.MaxValue) > 0;

    /// <summary>
    /// Adds a row for each line, up to the end, the given number of rows, or the first line that is anything but plainly
    /// good. Returns how many bytes it read. Nothing of that line is left in the columns.
    /// </summary>
    public int ReadLines(ReadOnlySpan<byte> pinned, int maxRows)
    {
        byte* start = JsonSyntax.AddressOf(pinned);
        return (int)(ReadLines(start, start + pinned.Length, maxRows) - start);
    }

    protected abstract byte* ReadLines(byte* p, byte* end, int maxRows);
}

/// <summary>
/// Reads good lines in a single pass, straight into the columns. Each method returns the end of what it read, or null to give
/// the line up. It never says why: errors, warnings, repeated keys and new columns are for the <see cref="GeneralParser"/>.
/// </summary>
internal sealed unsafe partial class FastParser<TScan>(SinkTree tree, ValueWriter writer) : FastParser
    where TScan : struct, IByteScan
{
    private readonly Unescaper _unescaper = new();

    // A field, because an out parameter would keep the caller's position out of its register.
    private byte* _afterLead;

    [MethodImpl(Hot.Path)]
    protected override byte* ReadLines(byte* p, byte* end, int maxRows)
    {
        var (rows, root) = (tree.Rows, tree.Root);
        while (p < end && rows.RowCount < maxRows)
        {
            byte* next = SkipSpace(p);
            int row = rows.AddRow();
            if (*next != '{' || (next = ReadObject(root, next, row)) is null || (*next != '\n' && (next = FindLineEnd(next)) is null))
            {
                rows.Truncate(row);
                break;
            }

            Debug.Assert(*next is (byte)'\n' or (byte)'\r', "A row ends at a line break.");
            p = next + 1;
        }

        return p;
    }

    [MethodImpl(Hot.Inline)]
    private static byte* FindLineEnd(byte* p)
    {
        p = SkipSpace(p);
        return *p == '\r' ? p + (p[1] == '\n' ? 1 : 0) : *p == '\n' ? p : null;
    }

    [MethodImpl(Hot.Aside)]
    private byte* ReadObject(ObjectSinks members, byte* p, int row)
    {
        long visit = ++members.Visits;
        int required = 0;
        var sink = members.Start;
        while (true)
        {
            if (sink.Next.Matches<TScan>(p))
            {
                p += sink.Next.Length;
                sink = sink.Next.Sink;
            }
            else if (*p == '}')
            {
                return required == members.RequiredCount ? p + 1 : null;
            }
            else
            {
                ref var lead = ref members.Leads.CandidateFor(p);
                if (lead.Matches<TScan>(p) && (*p != '{' || sink == members.Start))
                {
                    members.Mispredicted(sink, MemoryMarshal.CreateReadOnlySpan(in *p, (int)lead.Length), lead.Sink);
                    p += lead.Length;
                    sink = lead.Sink;
                }
                else if (ReadLead(members, sink, p) is { } found)
                {
                    p = _afterLead;
                    sink = found;
                }
                else
                {
                    return required == members.RequiredCount ? _afterLead : null;
                }
            }

            if (sink.Visit == visit)
            {
                return null;
            }

            sink.Visit = visit;
            required += sink.RequiredCount;
            if ((p = ReadValue(sink, p, row)) is null)
            {
                return null;
            }
        }
    }

    // Reads a lead byte by byte. Where there is no key, what follows is the end of the object, or null if that is not there either.
    [MethodImpl(Hot.Aside)]
    private Sink? ReadLead(ObjectSinks members, Sink previous, byte* start)
    {
        bool isFirst = previous == members.Start;
        byte* p = SkipSpace(start + (isFirst ? 1 : 0));
        _afterLead = *p == '}' ? p + 1 : null;
        if (!isFirst && *p != ',')
        {
            return null;
        }

        byte* key = isFirst ? p : SkipSpace(p + 1);
        byte* keyEnd = *key == '"' ? SkipStringRest<TScan>(key + 1) : null;
        if (keyEnd is null || *(p = SkipSpace(keyEnd)) != ':'
            || members.Find(new ReadOnlySpan<byte>(key + 1, (int)(keyEnd - key - 2)), writer.Strings, out _) is not { } sink)
        {
            return null;
        }

        _afterLead = SkipSpace(p + 1);
        members.Leads.Remember(start, _afterLead, sink);
        members.Mispredicted(previous, new(start, (int)(_afterLead - start)), sink);
        return sink;
    }

    [MethodImpl(Hot.Aside)]
    private byte* ReadList(Sink sink, byte* p, int row)
    {
        var element = sink.Element!;
        var elements = sink.Lists?.Elements;
        sink.Lists?.Start(row);
        p = SkipSpace(p + 1);
        if (*p == ']')
        {
            return p + 1;
        }

        while ((p = ReadValue(element, p, elements?.AddRow() ?? 0)) is not null)
        {
            if (*p == ']')
            {
                return p + 1;
            }

            if (*(p = SkipSpace(p)) != ',')
            {
                return *p == ']' ? p + 1 : null;
            }

            p = SkipSpace(p + 1);
        }

        return null;
    }
}
