using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Unicode;
using JsonEngine.Json;
using JsonEngine.Simd;
using static JsonEngine.Loading.JsonSyntax;

namespace JsonEngine.Loading;

// The short cuts for the usual form of each type. Any other form goes to the ValueWriter, and the line stays on the fast path.
internal sealed unsafe partial class FastParser<TScan>
{
    [MethodImpl(Hot.Inline)]
    private byte* ReadValue(Sink sink, byte* p, int row)
    {
        switch (sink.Step)
        {
            case Step.Text when *p == '"':
                var texts = sink.Texts!;
                uint length = (uint)BitOperations.TrailingZeroCount(TScan.Quotes32(p + 1));
                int entry = length <= ShortTextCache.MaxLength ? texts.Cache.Find(p + 1, length) : -1;
                if (entry < 0)
                {
                    return ReadNewText(sink, p, row);
                }

                texts.Set(row, (uint)entry);
                return p + length + 2;

            case Step.SkipText when *p == '"':
                // The next value waits only for the quote. The slower look for escapes is off that path.
                uint quotes = TScan.Quotes32(p + 1), stops = TScan.Stops32(p + 1);
                return (quotes & stops & (0 - stops)) != 0
                    ? p + (uint)BitOperations.TrailingZeroCount(quotes) + 2
                    : SkipStringRest<TScan>(p + 1);

            case Step.Number:
                uint digits = Digits.Read(p, out long whole);
                if (!IsPlainInteger(p, digits))
                {
                    return ReadFraction(sink, p, row);
                }

                sink.Numbers?.SetWhole(row, whole);
                return p + digits;

            case Step.IsoTime when *p == '"':
                uint tens = (uint)(p[18] - '0'), ones = (uint)(p[19] - '0');
                if (Vector128.Load(p + 1) != sink.LastMinute.Text || p[17] != ':' || tens > 5 || ones > 9 || p[20] != 'Z' || p[21] != '"')
                {
                    return ReadIsoTime(sink, p, row);
                }

                sink.Column?.Set(row, sink.LastMinute.Ticks + (tens * 10 + ones) * TimeSpan.TicksPerSecond);
                return p + 22;

            case Step.UnixTime:
                return ReadUnixTime(sink, p, row);

            case Step.Boolean when new ReadOnlySpan<byte>(p, 4).SequenceEqual("true"u8):
                sink.Column?.Set(row, 1);
                return p + 4;

            case Step.Boolean when new ReadOnlySpan<byte>(p, 5).SequenceEqual("false"u8):
                sink.Column?.Set(row, 0);
                return p + 5;

            case Step.Object when *p == '{' && sink.DepthLeft > 0:
                sink.Column?.Set(row, 0);
                return ReadObject(sink.Members!, p, row);

            case Step.List when *p == '[' && sink.DepthLeft > 0:
                return ReadList(sink, p, row);

            default:
                return ReadAnyValue(sink, p, row);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsPlainInteger(byte* p, uint digits) =>
        digits - 1 < (*p == '0' ? 1u : Digits.MaxCount) && p[digits] != '.' && (p[digits] | 0x20) != 'e';

    [MethodImpl(Hot.Aside)]
    private byte* ReadAnyValue(Sink sink, byte* p, int row)
    {
        if (*p is (byte)' ' or (byte)'\t')
        {
            return ReadAfterSpace(sink, p, row);
        }

        SyntaxFault unused = default;
        byte* end = SkipValue<TScan>(p, sink.DepthLeft, ref unused);
        return end is not null && writer.Write(sink, row, new ReadOnlySpan<byte>(p, (int)(end - p))) == Verdict.Accepted ? end : null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private byte* ReadAfterSpace(Sink sink, byte* p, int row) => ReadValue(sink, SkipSpace(p), row);

    [MethodImpl(Hot.Aside)]
    private byte* ReadNewText(Sink sink, byte* p, int row)
    {
        byte* stop = FindStop<TScan>(p + 1);
        var text = new ReadOnlySpan<byte>(p + 1, (int)(stop - p - 1));
        bool isPlain = *stop == '"';
        if ((!isPlain && (stop = _unescaper.Read<TScan>(p + 1, out text)) is null) || !Utf8.IsValid(text) || !sink.Allows(text))
        {
            return ReadAnyValue(sink, p, row);
        }

        var texts = sink.Texts!;
        int entry = texts.Add(row, text, isEmbedded: false);
        if (isPlain && text.Length <= ShortTextCache.MaxLength && texts.IsRepetitive)
        {
            texts.Cache.Remember(p + 1, (uint)text.Length, entry);
        }

        return stop + 1;
    }

    // With at most 15 digits, the digits and the power of ten are exact as doubles, so their quotient is rounded correctly.
    [MethodImpl(Hot.Aside)]
    private byte* ReadFraction(Sink sink, byte* p, int row)
    {
        uint digits = Digits.Read(p, out long whole);
        if (digits - 1 < (*p == '0' ? 1u : Digits.MaxCount) && p[digits] == '.' && sink.Type == ColumnType.Number)
        {
            uint decimals = Digits.Read(p + digits + 1, out long fraction);
            byte* end = p + digits + 1 + decimals;
            if (decimals > 0 && digits + decimals <= Digits.MaxCount && fraction != 0 && (*end | 0x20) != 'e')
            {
                long scale = Digits.PowersOfTen[(int)decimals];
                sink.Numbers?.SetDouble(row, (double)(whole * scale + fraction) / scale);
                return end;
            }
        }

        return ReadAnyValue(sink, p, row);
    }

    [MethodImpl(Hot.Aside)]
    private byte* ReadUnixTime(Sink sink, byte* p, int row)
    {
        uint digits = Digits.Read(p, out long seconds);
        if (!IsPlainInteger(p, digits) || seconds > TimeText.MaxUnixSeconds)
        {
            return ReadAnyValue(sink, p, row);
        }

        sink.Column?.Set(row, TimeText.UnixEpochTicks + seconds * TimeSpan.TicksPerSecond);
        return p + digits;
    }

    [MethodImpl(Hot.Aside)]
    private byte* ReadIsoTime(Sink sink, byte* p, int row)
    {
        byte* stop = FindStop<TScan>(p + 1);
        var text = new ReadOnlySpan<byte>(p + 1, (int)(stop - p - 1));
        var minute = Vector128.Load(p + 1);
        long ticks = sink.LastMinute.Ticks;
        if (*stop != '"' || (minute != sink.LastMinute.Text && !IsoTime.TryParseMinute(text, out ticks)))
        {
            return ReadAnyValue(sink, p, row);
        }

        sink.LastMinute = (minute, ticks);
        if (!IsoTime.TryAddRest(text[IsoTime.MinuteLength..], ref ticks, out _))
        {
            return ReadAnyValue(sink, p, row);
        }

        sink.Column?.Set(row, ticks);
        return stop + 1;
    }
}
