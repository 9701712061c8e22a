using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>One open file or stream, as lines of UTF-8 whatever its compression, encoding and layout.</summary>
internal sealed class InputText : ILineSource, IDisposable
{
    private readonly SourceStream _stored;
    private readonly DecompressingStream? _unpacked;
    private readonly PeekStream _text;
    private readonly int _maxLineBytes;
    private ILineSource? _lines;
    private bool _hasEnded;

    /// <summary>Takes over the source, and looks at its first bytes unless they are known to be plain lines.</summary>
    public InputText(string name, ByteSource source, ReadOptions options, bool isKnownLines = false)
    {
        (Name, Source, _maxLineBytes) = (name, source, options.MaxLineBytes);
        try
        {
            _stored = new SourceStream(source, 0) { Cancellation = options.Cancellation };
            var start = new PeekStream(_stored, 4);
            _unpacked = isKnownLines ? null : DecompressingStream.Open(start, Name);
            start = _unpacked is null ? start : new PeekStream(_unpacked, 4);
            var transcoded = isKnownLines ? null : WideEncodings.ToUtf8(start);
            _text = new PeekStream(transcoded ?? start, Layouts.SampleBytes);
            Layout = isKnownLines ? Layout.Lines : Layouts.Detect(_text, Name, isPipe: source.Length is null, options.SkipPrefix);
            IsUtf8Lines = Layout == Layout.Lines && transcoded is null;
            IsSplittable = IsUtf8Lines && source.Length is not null && _unpacked is null;
            Seekable = IsSplittable ? source
                : IsUtf8Lines && _unpacked is not null && source.Length is { } length && ZstdFrames.Find(source.Read, length) is { } frames
                    ? new FramedBytes(source, frames, name)
                    : null;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public string Name { get; }

    public ByteSource Source { get; }

    public Layout Layout { get; }

    /// <summary>Whether the content, once unpacked, is UTF-8 with a record on each line.</summary>
    public bool IsUtf8Lines { get; }

    public bool IsCompressed => _unpacked is not null;

    /// <summary>The lines, where any range of them can be read on its own: from the stored bytes, or from small zstd frames.</summary>
    public ByteSource? Seekable { get; }

    /// <summary>Whether the stored bytes are the lines themselves.</summary>
    public bool IsSplittable { get; }

    /// <summary>How many stored bytes <see cref="TryRead"/> has used.</summary>
    public long BytesRead => _stored.Offset;

    public bool TryRead(out Lines lines)
    {
        _lines ??= Layout == Layout.Lines
            ? new LineSplitter(_text, new LineBuffer(), _maxLineBytes)
            : new RecordSplitter(_text, _maxLineBytes);
        lines = default;
        if (_hasEnded)
        {
            return false;
        }

        _hasEnded = !_lines.TryRead(out lines) || lines.Fault?.Kind == FindingKind.CutLine;
        if (_hasEnded && _unpacked?.Loss is { } loss)
        {
            lines = loss with { Number = lines.Number };
        }

        return !_hasEnded || lines.Fault is not null;
    }

    public void Dispose()
    {
        _text.Dispose();
        Seekable?.Dispose();
        Source.Dispose();
    }
}
