namespace JsonEngine.Querying.Execution;

/// <summary>
/// Loading and writing for streams that refuse synchronous calls, as ASP.NET Core's do. The work runs on a thread of its own,
/// which waits for each asynchronous read or write, so the parsers and writers exist once.
/// </summary>
internal static class AsyncStreams
{
    public static Task<T> Load<T>(ReadOptions? options, Func<ReadOptions, T> load, CancellationToken cancellation)
    {
        options ??= ReadOptions.Default;
        return Background.Run(
            RunSettings.Default with { Cancellation = options.Cancellation },
            settings => load(options with { Cancellation = settings.Cancellation }),
            cancellation);
    }

    public static Task<T> Load<T>(Stream stream, ReadOptions? options, Func<Stream, ReadOptions, T> load, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Load(options, reading => load(new Waiting(stream, reading.Cancellation), reading), cancellation);
    }

    public static Task Write(Stream stream, RunSettings settings, Action<Stream, RunSettings> write, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Background.Run(
            settings,
            running =>
            {
                write(new Waiting(stream, running.Cancellation), running);
                return true;
            },
            cancellation);
    }

    private sealed class Waiting(Stream inner, CancellationToken cancellation) : Stream
    {
        public override bool CanRead => inner.CanRead;

        public override bool CanWrite => inner.CanWrite;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) =>
            inner.ReadAsync(buffer.AsMemory(offset, count), cancellation).AsTask().GetAwaiter().GetResult();

        public override void Write(byte[] buffer, int offset, int count) =>
            inner.WriteAsync(buffer.AsMemory(offset, count), cancellation).AsTask().GetAwaiter().GetResult();

        public override void Flush() => inner.FlushAsync(cancellation).GetAwaiter().GetResult();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
