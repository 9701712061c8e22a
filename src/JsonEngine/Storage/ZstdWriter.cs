using System.Buffers;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace JsonEngine.Storage;

/// <summary>Compresses in frames that can be unpacked one by one, and ends with their table. It closes the stream that it wraps.</summary>
internal sealed class ZstdWriter : Stream
{
    private readonly Stream _output;
    private readonly Compressor _compressor = new(level: 3);
    private readonly List<(int Stored, int Content)> _frames = [];
    private readonly ArrayBufferWriter<byte> _pending = new();
    private byte[] _packed = [];
    private bool _isDisposed;

    public ZstdWriter(Stream output)
    {
        _output = output;
        _compressor.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => !_isDisposed;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    // A block is read from the byte before it, which tells whether it starts with a new line. So every frame starts a byte early.
    private int Room => ZstdFrames.MaxContentBytes - (_frames.Count == 0 ? 1 : 0) - _pending.WrittenCount;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        while (!buffer.IsEmpty)
        {
            int count = Math.Min(buffer.Length, Room);
            _pending.Write(buffer[..count]);
            buffer = buffer[count..];
            if (Room == 0)
            {
                WriteFrame();
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _output.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            using (_output)
            using (_compressor)
            {
                if (_pending.WrittenCount > 0 || _frames.Count == 0)
                {
                    WriteFrame();
                }

                _output.Write(_frames.Count > 1 ? ZstdFrames.TableOf(_frames) : []);
            }
        }

        base.Dispose(disposing);
    }

    private void WriteFrame()
    {
        int bound = Compressor.GetCompressBound(_pending.WrittenCount);
        _packed = _packed.Length < bound ? new byte[bound + 1024] : _packed;
        int length = _compressor.Wrap(_pending.WrittenSpan, _packed);
        _frames.Add((length, _pending.WrittenCount));
        _pending.ResetWrittenCount();
        _output.Write(_packed, 0, length);
    }
}
