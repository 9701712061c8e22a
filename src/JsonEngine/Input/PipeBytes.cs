namespace JsonEngine.Input;

/// <summary>
/// A stream that cannot seek. Where it may be read again, what is taken from it is spooled to a temporary file on the
/// way, so a query that stops early does not wait for the pipe to end. It outlives a pass: disposing it does nothing.
/// </summary>
internal sealed class PipeBytes(Stream pipe, string name, bool isSpooled) : ByteSource
{
    private readonly Lock _gate = new();
    private FileStream? _spool;
    private long _taken;
    private bool _hasEnded;

    public override long? Length => null;

    public override int Read(Span<byte> buffer, long offset)
    {
        lock (_gate)
        {
            if (offset < _taken)
            {
                return _spool is null
                    ? throw new InvalidOperationException($"{name} cannot seek and was already read.")
                    : RandomAccess.Read(_spool.SafeFileHandle, buffer, offset);
            }

            int count = _hasEnded ? 0 : pipe.Read(buffer);
            _hasEnded = count == 0;
            if (isSpooled && count > 0)
            {
                RandomAccess.Write((_spool ??= CreateSpool()).SafeFileHandle, buffer[..count], _taken);
            }

            _taken += count;
            return count;
        }
    }

    // The system removes the file when its handle closes, even if the process is killed.
    private static FileStream CreateSpool()
    {
        string path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var spool = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return spool;
    }
}
