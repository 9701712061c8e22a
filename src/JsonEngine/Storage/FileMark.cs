using System.IO.Hashing;
using System.Text.Json;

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

    public static FileMark ReadFrom(JsonElement json) =>
        new(json.GetProperty("offset").GetInt64(), json.GetProperty("lines").GetInt64(), json.GetProperty("fingerprint").GetUInt64());

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("offset", Offset);
        writer.WriteNumber("lines", Lines);
        writer.WriteNumber("fingerprint", Fingerprint);
        writer.WriteEndObject();
    }

    /// <summary>Whether a file starts with what was read, with or without more after it.</summary>
    public bool IsIn(ByteReader read, long length) => Offset <= length && At(read, Offset).Fingerprint == Fingerprint;
}

/// <summary>Keeps the mark of bytes that go by in order.</summary>
internal sealed record MarkKeeper
{
    private byte[] _first = [];
    private byte[] _last = [];

    /// <summary>Setting it passes over bytes, which must lie after the first sample and before the last.</summary>
    public long Offset { get; set; }

    public long Lines { get; set; }

    public FileMark Mark => FileMark.Of(Offset, Lines, _first, _last);

    public ReadOnlySpan<byte> Last => _last;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (_first.Length < FileMark.SampleBytes)
        {
            _first = [.. _first, .. bytes[..Math.Min(bytes.Length, FileMark.SampleBytes - _first.Length)]];
        }

        int fresh = Math.Min(bytes.Length, FileMark.SampleBytes);
        _last = [.. _last.AsSpan(Math.Max(0, _last.Length + fresh - FileMark.SampleBytes)), .. bytes[^fresh..]];
        Lines += bytes.Count((byte)'\n');
        Offset += bytes.Length;
    }
}
