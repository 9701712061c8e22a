using System.Numerics;
using System.Runtime.CompilerServices;
using static JsonEngine.Loading.JsonSyntax;

namespace JsonEngine.Loading;

internal abstract unsafe class FastParser
{
    /// <summary>
    /// Adds a row for each line, up to the end, the given number of rows, or the first line that is anything but plainly
    /// good. Returns where it stopped. Nothing of that line is left in the columns.
    /// </summary>
    public abstract byte* ReadLines(byte* p, byte* end, int maxRows);
}

/// <summary>
/// Reads good lines in a single pass, straight into the columns. Each method returns the end of what it read, or null to give
/// the line up. It never says why: errors, warnings, repeated keys and new columns are for the <see cref="GeneralParser"/>.
/// </summary>
internal sealed unsafe partial class FastParser<TScan>(SlotTree tree, ValueWriter writer) : FastParser
    where TScan : struct, IByteScan
{
    [MethodImpl(Hot.Path)]
    public override byte* ReadLines(byte* p, byte* end, int maxRows)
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
    private byte* ReadObject(ObjectSlots members, byte* p, int row)
    {
        long visit = ++members.Visits;
        int required = 0;
        var slot = members.Start;
        while (true)
        {
            if (slot.Next.Matches<TScan>(p))
            {
                p += slot.Next.Length;
                slot = slot.Next.Slot;
            }
            else if (*p == '}')
            {
                break;
            }
            else
            {
                // At the opening brace or, unless spaces come first, at a comma.
                byte* key = slot == members.Start || *p == ',' ? p : SkipSpace(p);
                if (*key != ',' && slot != members.Start)
                {
                    return *key == '}' && required == members.RequiredCount ? key + 1 : null;
                }

                key = SkipSpace(key + 1);
                if (*key != '"')
                {
                    return *key == '}' && slot == members.Start && members.RequiredCount == 0 ? key + 1 : null;
                }

                uint length = (uint)BitOperations.TrailingZeroCount(TScan.Stops32(++key));
                int spelling = length <= ShortTextCache.MaxLength ? members.Cache.Find(key, length) : -1;
                byte* value = key + length + 1;
                Slot? found;
                if (spelling >= 0)
                {
                    found = members.SlotOf(spelling);
                }
                else if ((value = SkipStringRest<TScan>(key)) is null || (found = FindKey(members, key, (int)(value - key - 1))) is null)
                {
                    return null;
                }

                if (*value != ':' && *(value = SkipSpace(value)) != ':')
                {
                    return null;
                }

                value = SkipSpace(value + 1);
                members.Misses++;
                slot.Next.Miss(p, value, found);
                p = value;
                slot = found;
            }

            if (slot.Visit == visit)
            {
                return null;
            }

            slot.Visit = visit;
            required += slot.RequiredCount;
            if ((p = ReadValue(slot, p, row)) is null)
            {
                return null;
            }
        }

        return required == members.RequiredCount ? p + 1 : null;
    }

    [MethodImpl(Hot.Aside)]
    private Slot? FindKey(ObjectSlots members, byte* key, int length)
    {
        var slot = members.Find(new ReadOnlySpan<byte>(key, length), writer.Strings, out int spelling, out _);
        if (spelling >= 0 && length <= ShortTextCache.MaxLength && FindStop<TScan>(key) == key + length)
        {
            members.Cache.Remember(key, (uint)length, spelling);
        }

        return slot;
    }

    [MethodImpl(Hot.Aside)]
    private byte* ReadList(Slot slot, byte* p, int row)
    {
        var element = slot.Element!;
        var elements = slot.Lists?.Elements;
        slot.Lists?.Start(row);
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
