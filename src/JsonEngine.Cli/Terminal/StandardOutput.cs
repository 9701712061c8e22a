using System.Runtime.InteropServices;

namespace JsonEngine.Cli.Terminal;

/// <summary>The reader of our output has gone, as <c>head</c> does once it has enough.</summary>
internal sealed class OutputClosedException() : Exception("Standard output was closed.");

/// <summary>Standard output as bytes. It stops the command when nobody reads any more, and keeps control codes off a terminal.</summary>
internal sealed partial class StandardOutput(Action beforeWritingToTerminal) : Stream
{
    private const short PollErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream _output = Console.OpenStandardOutput();
    private byte _previous;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (!Console.IsOutputRedirected)
        {
            beforeWritingToTerminal();
            buffer = WithoutControlCodes(buffer);
        }

        try
        {
            _output.Write(buffer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write to standard output: {error.GetBaseException().Message}", error);
        }

        // .NET hides a broken pipe, which would leave us reading gigabytes for nobody.
        var descriptor = new PollDescriptor { File = 1 };
        if (!OperatingSystem.IsWindows() && Poll(ref descriptor, 1, 0) > 0 && (descriptor.Happened & PollErrorOrHangUp) != 0)
        {
            throw new OutputClosedException();
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _output.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // CSV carries text unchanged. The C1 codes are two bytes in UTF-8, and become an inverted question mark.
    private byte[] WithoutControlCodes(ReadOnlySpan<byte> utf8)
    {
        byte[] safe = utf8.ToArray();
        foreach (ref byte value in safe.AsSpan())
        {
            value = _previous = value is (< 0x20 and not (byte)'\n' and not (byte)'\t') or 0x7F ? (byte)'?'
                : _previous == 0xC2 && value is >= 0x80 and < 0xA0 ? (byte)0xBF
                : value;
        }

        return safe;
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollDescriptor descriptors, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollDescriptor
    {
        public int File;
        public short Wanted;
        public short Happened;
    }
}
