using System.Diagnostics.CodeAnalysis;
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
    private readonly string _path;
    private IReadOnlyList<Gap> _gaps = [];
    private BlankedStream _content;
    private MarkKeeper _read = new();
    private byte[] _buffer = [];
    private int _start;
    private int _filled;
    private long _end;

    /// <summary>Takes over the handle, and reads no further than the file reaches now.</summary>
    public FileTail(SafeFileHandle file, string path, bool isGrowing)
    {
        (_path, IsGrowing) = (path, isGrowing);
        Compression = Compressed.Detect(Disk.Read(file, 0, 4));
        _end = IsPlain ? RandomAccess.GetLength(file) : long.MaxValue;
        _file = new FileStream(file, FileAccess.Read, bufferSize: 0);
        Rewind();
    }

    public FileCompression Compression { get; }

    /// <summary>Whether an unfinished last line may yet be completed, and is left for later.</summary>
    public bool IsGrowing { get; set; }

    public FileMark Mark => _read.Mark;

    private bool IsPlain => Compression == FileCompression.None;

    private Span<byte> Unread => _buffer.AsSpan(_start.._filled);

    /// <summary>The gaps of the first of some erasures that is of this very file. It leaves the reader at the start.</summary>
    public IReadOnlyList<Gap> FindGaps(IReadOnlyList<Erasure> erasures)
    {
        Rewind();
        var gaps = erasures.FirstOrDefault(erasure => TryResume(erasure.Content))?.Gaps ?? [];
        Rewind();
        return gaps;
    }

    /// <summary>From now on, reads blank lines where lines were erased. Nothing must have been read.</summary>
    public void BlankOut(IReadOnlyList<Erasure> erasures)
    {
        if (erasures.Count > 0)
        {
            _gaps = FindGaps(erasures);
            _end += IsPlain ? _gaps.Sum(gap => gap.Length) : 0;
            Rewind();
        }
    }

    [MemberNotNull(nameof(_content))]
    public void Rewind()
    {
        // A decompressor cannot rewind. The old one is left to the garbage collector, as disposing it would close the file.
        (_read, _start, _filled, _file.Position) = (new(), 0, 0, 0);
        _content = new BlankedStream(Compressed.Decompress(_file, Compression), _gaps);
    }

    /// <summary>For a plain file that no one is writing to: takes in what it has gained, up to its last byte.</summary>
    public void ReadOnToTheEnd()
    {
        (_end, _filled, IsGrowing) = (_file.Length + _gaps.Sum(gap => gap.Length), _start, false);
        _content.MoveTo(_read.Offset);
    }

    /// <summary>Moves to the mark if this is the file in which it was made, and otherwise stays at the start.</summary>
    public bool TryResume(FileMark mark)
    {
        if (mark.Offset > _end)
        {
            return false;
        }

        while (_read.Offset < mark.Offset)
        {
            if (IsPlain && _read.Offset == FileMark.SampleBytes)
            {
                _content.MoveTo(_read.Offset = Math.Max(_read.Offset, mark.Offset - FileMark.SampleBytes));
            }

            if (!Fill((int)Math.Min(mark.Offset - _read.Offset, IsPlain ? FileMark.SampleBytes : 1 << 20)))
            {
                break;
            }

            Consume(Unread.Length);
        }

        _read.Lines = mark.Lines;
        if (Mark == mark || (_read.Offset == mark.Offset && IsErasedAround(mark.Offset)))
        {
            return true;
        }

        Rewind();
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
            if (length == 0 && !hasMore && !Unread.IsEmpty && (!IsGrowing || TornTail.IsWholeRecord(Unread)))
            {
                length = Unread.Length;
            }

            if (length > 0)
            {
                var lines = new NewLines(_buffer.AsMemory(_start, length), _path, _read.Lines + 1, _read.Offset);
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

    /// <summary>Where bytes of a fingerprint have been erased since, all that can be checked is that its mark ends a record.</summary>
    private bool IsErasedAround(long offset) =>
        _gaps.Any(gap => gap.Offset < offset && (gap.Offset < FileMark.SampleBytes || gap.End > offset - FileMark.SampleBytes))
        && (_read.Last is [.., (byte)'\n' or (byte)'}'] || _gaps.Any(gap => gap.Offset < offset && offset <= gap.End));

    private NewLines? SkipLongLine()
    {
        var before = _read with { };
        var skipped = new NewLines(ReadOnlyMemory<byte>.Empty, _path, _read.Lines + 1, _read.Offset);
        while (!Unread.IsEmpty && !Unread.Contains((byte)'\n'))
        {
            Consume(Unread.Length);
            Fill(1 << 20);
        }

        if (Unread.IsEmpty && IsGrowing)
        {
            _read = before;
            return null;
        }

        Consume(Unread.IndexOf((byte)'\n') + 1);
        return skipped;
    }

    /// <summary>Returns whether <paramref name="wanted"/> unread bytes could be had.</summary>
    private bool Fill(int wanted)
    {
        int missing = (int)Math.Min(wanted - Unread.Length, _end - _read.Offset - Unread.Length);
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

            if (_content.Content is UnpackingStream unpacked && (unpacked.HasTrailingData || (unpacked.IsCutShort && !IsGrowing)))
            {
                string fault = unpacked.IsCutShort ? "is cut short" : "is followed by other bytes";
                throw new JsonEngineException($"{_path} is damaged: its {unpacked.Format} data {fault}.");
            }
        }

        return Unread.Length >= wanted;
    }

    private void Consume(int length)
    {
        _read.Add(Unread[..length]);
        _start += length;
    }
}
