using System.Buffers;
using System.Diagnostics;
using static System.FormattableString;

namespace JsonEngine.Input;

/// <summary>
/// Whole lines of UTF-8 in a borrowed buffer, or the reason why one line is not there. The last byte is a line break and
/// <see cref="Padding"/> more bytes are readable after it, so a parser needs no check for the end and no tail loop.
/// </summary>
internal readonly record struct Lines(byte[] Buffer, int Start, int Length)
{
    public const int Padding = 128;

    /// <summary>The first line's number where the source knows it, or zero when the lines follow on from those before.</summary>
    public long Number { get; init; }

    /// <summary>Set, with no text, in place of a line that is cut short or cannot be read.</summary>
    public (FindingKind Kind, string Cause)? Fault { get; init; }

    public ReadOnlySpan<byte> Span => Buffer.AsSpan(Start, Length);

    /// <summary>Keeps the lines in place for the parsers, which walk them by address and rely on what is asserted here.</summary>
    public MemoryHandle Pin()
    {
        Debug.Assert(Length == 0 || Span[^1] is (byte)'\n' or (byte)'\r', "Every scan stops at the last line break.");
        Debug.Assert(Length == 0 || Buffer.Length - Start - Length >= Padding, "A vector may be loaded from the last byte on.");
        return Buffer.AsMemory().Pin();
    }

    public static Lines Cut() => new([], 0, 0) { Fault = (FindingKind.CutLine, "") };

    public static Lines Bad(string cause) => new([], 0, 0) { Fault = (FindingKind.BadLine, cause) };

    public static Lines TooLong(int limit) => Bad(Invariant($"the line is longer than the limit of {Size(limit)} (MaxLineBytes)."));

    private static string Size(int bytes) => bytes % (1 << 20) == 0 ? Invariant($"{bytes >> 20} MiB") : Invariant($"{bytes} bytes");
}

internal interface ILineSource
{
    /// <summary>Gives the next lines, which stay valid until the next call.</summary>
    bool TryRead(out Lines lines);
}
