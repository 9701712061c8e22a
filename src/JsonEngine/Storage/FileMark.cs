using System.IO.Hashing;

namespace JsonEngine.Storage;

/// <summary>Reads as many of the bytes at an offset as there are.</summary>
internal delegate byte[] ByteReader(long offset, int count);

/// <summary>How far a reader has come in one file. Whatever follows a file that grows, in memory or in a checkpoint, keeps one.</summary>
/// <param name="Offset">The bytes read.</param>
/// <param name="Lines">The line feeds among them, for a reader that counts them.</param>
/// <param name="Fingerprint">A hash of the first and last of them, by which the file is known again under any name.</param>
internal readonly record struct FileMark(long Offset, long Lines, ulong Fingerprint)
{
    /// <summary>How many bytes at either end go into the fingerprint.</summary>
    public const int SampleBytes = 1024;

    public static FileMark Of(long offset, long lines, ReadOnlySpan<byte> first, ReadOnlySpan<byte> last) =>
        new(offset, lines, XxHash3.HashToUInt64([.. first, .. last]));

    public static FileMark At(ByteReader read, long offset)
    {
        int size = (int)Math.Min(SampleBytes, offset);
        return Of(offset, 0, read(0, size), read(offset - size, size));
    }

    /// <summary>Whether a file starts with what was read, with or without more after it.</summary>
    public bool IsIn(ByteReader read, long length) => Offset <= length && At(read, Offset).Fingerprint == Fingerprint;
}
