using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>Whole lines of one file, valid until the next read.</summary>
/// <param name="Bytes">The lines. The last lacks its line feed only if it ends the file. Empty for one line over the size limit.</param>
/// <param name="Path">The file.</param>
/// <param name="FirstLine">The number of the first line in that file, from 1.</param>
/// <param name="Offset">Where they begin in that file, counted after decompression.</param>
internal readonly record struct NewLines(ReadOnlyMemory<byte> Bytes, string Path, long FirstLine, long Offset)
{
    /// <summary>Whether this stands for a line that was skipped for its size, which the caller should report.</summary>
    public bool IsTooLong => Bytes.IsEmpty;
}

/// <summary>Reads the whole lines of one file, plain or compressed, onward from a mark.</summary>
internal sealed class FileTail : IDisposable
{
    private readonly FileStream _file;
    private readonly FileCompression _compression;
    private readonly string _path;
    private readonly long _end;
    private readonly bool _isGrowing;
    private Stream _content;
    private byte[] _first = [];
    private byte[] _last = [];
    private byte[] _buffer = [];
    private int _start;
    private int _filled;
    private long _offset;
    private long _lines;

    /// <summary>Takes over the handle, and reads no further than the file reaches now.</summary>
    public FileTail(SafeFileHandle file, string path, bool isGrowing)
    {
        _path = path;
        _isGrowing = isGrowing;
        _compression = Compressed.Detect(Disk.Read(file, 0, 4));
        _end = _compression == FileCompression.None ? RandomAccess.GetLength(file) : long.MaxValue;
        _file = new FileStream(file, FileAccess.Read, bufferSize: 0);
        _content = Compressed.Decompress(_file, _compression);
    }

    public FileMark Mark => FileMark.Of(_offset, _lines, _first, _last);

    private Span<byte> Unread => _buffer.AsSpan(_start.._filled);

    /// <summary>Moves to the mark if this is the file in which it was made, and otherwise stays at the start.</summary>
    public bool TryResume(FileMark mark)
    {
        if (mark.Offset > _end)
        {
            return false;
        }

        while (_offset < mark.Offset)
        {
            if (_content.CanSeek && _offset == FileMark.SampleBytes)
            {
                _content.Position = _offset = Math.Max(_offset, mark.Offset - FileMark.SampleBytes);
            }

            if (!Fill((int)Math.Min(mark.Offset - _offset, _content.CanSeek ? FileMark.SampleBytes : 1 << 20)))
            {
                break;
            }

            Consume(Unread.Length);
        }

        _lines = mark.Lines;
        if (Mark == mark)
        {
            return true;
        }

        // A decompressor cannot rewind. The old one is left to the garbage collector, as disposing it would close the file.
        (_first, _last, _offset, _lines, _file.Position) = ([], [], 0, 0, 0);
        _content = Compressed.Decompress(_file, _compression);
        return false;
    }

    /// <summary>The next lines: at most <paramref name="maxBytes"/> of them, or a single longer one. Null at the end.</summary>
    public NewLines? Read(int maxBytes)
    {
        for (int wanted = maxBytes; ; wanted = (int)Math.Min(2L * wanted, LineLimits.MaxBytes + 1))
        {
            bool hasMore = Fill(wanted);
            int length = Unread[..Math.Min(Unread.Length, maxBytes)].LastIndexOf((byte)'\n') + 1;
            length = length > 0 ? length : Unread.IndexOf((byte)'\n') + 1;
            if (length == 0 && Unread.Length > LineLimits.MaxBytes)
            {
                return SkipLongLine();
            }

            // Half a line at the end of a growing file is a write in progress, or will be set aside by the next writer.
            if (length == 0 && !hasMore && !Unread.IsEmpty && (!_isGrowing || TornTail.IsWholeRecord(Unread)))
            {
                length = Unread.Length;
            }

            if (length > 0)
            {
                var lines = new NewLines(_buffer.AsMemory(_start, length), _path, _lines + 1, _offset);
                Consume(length);
                return lines;
            }

            if (!hasMore)
            {
                return null;
            }
        }
    }

    public void Dispose() => _content.Dispose();

    private NewLines? SkipLongLine()
    {
        var before = (_first, _last, _offset);
        var skipped = new NewLines(ReadOnlyMemory<byte>.Empty, _path, _lines + 1, _offset);
        while (!Unread.IsEmpty && !Unread.Contains((byte)'\n'))
        {
            Consume(Unread.Length);
            Fill(1 << 20);
        }

        if (Unread.IsEmpty && _isGrowing)
        {
            (_first, _last, _offset) = before;
            return null;
        }

        Consume(Unread.IndexOf((byte)'\n') + 1);
        return skipped;
    }

    /// <summary>Returns whether <paramref name="wanted"/> unread bytes could be had.</summary>
    private bool Fill(int wanted)
    {
        int missing = (int)Math.Min(wanted - Unread.Length, _end - _offset - Unread.Length);
        if (missing > 0)
        {
            int kept = Unread.Length;
            byte[] buffer = kept + missing <= _buffer.Length ? _buffer : GC.AllocateUninitializedArray<byte>(kept + missing);
            Unread.CopyTo(buffer);
            (_buffer, _start, _filled) = (buffer, 0, kept);
            try
            {
                _filled += _content.ReadAtLeast(buffer.AsSpan(kept, missing), missing, throwOnEndOfStream: false);
            }
            catch (InvalidDataException error)
            {
                throw new JsonEngineException($"{_path} is damaged: {error.Message}", error);
            }

            if (_content is UnpackingStream unpacked && (unpacked.HasTrailingData || (unpacked.IsCutShort && !_isGrowing)))
            {
                string fault = unpacked.IsCutShort ? "is cut short" : "is followed by other bytes";
                throw new JsonEngineException($"{_path} is damaged: its {unpacked.Format} data {fault}.");
            }
        }

        return Unread.Length >= wanted;
    }

    private void Consume(int length)
    {
        ReadOnlySpan<byte> bytes = Unread[..length];
        if (_first.Length < FileMark.SampleBytes)
        {
            _first = [.. _first, .. bytes[..Math.Min(length, FileMark.SampleBytes - _first.Length)]];
        }

        int fresh = Math.Min(length, FileMark.SampleBytes);
        _last = [.. _last.AsSpan(Math.Max(0, _last.Length + fresh - FileMark.SampleBytes)), .. bytes[^fresh..]];
        _lines += bytes.Count((byte)'\n');
        _offset += length;
        _start += length;
    }
}
