using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ZstdSharp.Unsafe;

namespace JsonEngine.Storage;

/// <summary>Drives the zstd decoder a frame at a time, since the library's own stream cannot say where the last frame ended.</summary>
internal sealed class ZstdReader(Stream packed) : UnpackingStream(packed)
{
    private const int InputBytes = 64 << 10;
    private const int MagicBytes = 4;

    private Decoder? _decoder = Decoder.Rent();
    private byte[] _input = ArrayPool<byte>.Shared.Rent(InputBytes);
    private int _start;
    private int _end;
    private bool _isWithinFrame;
    private bool _hasEnded;

    public override string Format => "zstd";

    private ReadOnlySpan<byte> Pending => _input.AsSpan(_start.._end);

    public override int Read(Span<byte> buffer)
    {
        ObjectDisposedException.ThrowIf(_decoder is null, this);
        while (!buffer.IsEmpty && !_hasEnded)
        {
            if (!_isWithinFrame && !FindFrame())
            {
                _hasEnded = true;
                break;
            }

            _isWithinFrame = _decoder.Unpack(Pending, buffer, out int used, out int written);
            _start += used;
            if (written > 0)
            {
                return written;
            }

            _hasEnded = IsCutShort = _isWithinFrame && Pending.IsEmpty && !Fill();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (Interlocked.Exchange(ref _decoder, null) is { } decoder)
        {
            decoder.Return();
            ArrayPool<byte>.Shared.Return(_input);
            _input = [];
        }

        base.Dispose(disposing);
    }

    private bool FindFrame()
    {
        while (Pending.Length < MagicBytes && Fill())
        {
        }

        if (Compressed.Detect(Pending) == FileCompression.Zstd)
        {
            return true;
        }

        IsCutShort = Pending is [0x28] or [0x28, 0xB5] or [0x28, 0xB5, 0x2F];
        HasTrailingData = !IsCutShort && !IsPadding(Pending);
        return false;
    }

    private bool Fill()
    {
        Pending.CopyTo(_input);
        (_start, _end) = (0, _end - _start);
        int count = Packed.Read(_input.AsSpan(_end));
        _end += count;
        return count > 0;
    }

    /// <summary>A decoder's window is megabytes of memory that is slow to touch for the first time, so a few are kept.</summary>
    private sealed unsafe class Decoder : SafeHandle
    {
        private const int LargestKept = 16 << 20;

        private static readonly ConcurrentBag<Decoder> Idle = [];

        private Decoder()
            : base(0, ownsHandle: true)
        {
            SetHandle((nint)Methods.ZSTD_createDCtx());

            // 'zstd --long' asks for up to 2 GiB. No more is touched than the content is long.
            Methods.ZSTD_DCtx_setParameter(Context, ZSTD_dParameter.ZSTD_d_windowLogMax, Environment.Is64BitProcess ? 31 : 30);
        }

        public override bool IsInvalid => handle == 0;

        private ZSTD_DCtx_s* Context => (ZSTD_DCtx_s*)handle;

        public static Decoder Rent() => Idle.TryTake(out Decoder? decoder) ? decoder : new();

        public void Return()
        {
            if (Idle.Count < 2 * Environment.ProcessorCount && Methods.ZSTD_sizeof_DCtx(Context) <= LargestKept)
            {
                Methods.ZSTD_DCtx_reset(Context, ZSTD_ResetDirective.ZSTD_reset_session_only);
                Idle.Add(this);
            }
            else
            {
                Dispose();
            }
        }

        /// <summary>Returns whether the frame goes on.</summary>
        public bool Unpack(ReadOnlySpan<byte> source, Span<byte> target, out int used, out int written)
        {
            Debug.Assert(!IsClosed, "The reader lets go of its decoder before it returns it.");
            fixed (byte* from = source, to = target)
            {
                var input = new ZSTD_inBuffer_s { src = from, size = (nuint)source.Length };
                var output = new ZSTD_outBuffer_s { dst = to, size = (nuint)target.Length };
                nuint result = Methods.ZSTD_decompressStream(Context, &output, &input);
                GC.KeepAlive(this);
                (used, written) = ((int)input.pos, (int)output.pos);
                return Methods.ZSTD_isError(result) ? throw new InvalidDataException(Methods.ZSTD_getErrorName(result)) : result != 0;
            }
        }

        protected override bool ReleaseHandle() => Methods.ZSTD_freeDCtx(Context) == 0;
    }
}
