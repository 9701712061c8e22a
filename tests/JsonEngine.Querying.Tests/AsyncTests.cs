using System.Text;

namespace JsonEngine.Querying.Tests;

public sealed class AsyncTests
{
    private static readonly List<LlmLog> Logs =
        [.. Enumerable.Range(0, 5000).Select(row => new LlmLog { Model = $"m{row % 3}", TokensInput = row })];

    [Fact]
    public async Task A_stream_that_refuses_synchronous_calls_is_loaded_and_written()
    {
        var body = new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(Logs.Select(log => log.ToJson() + "\n"))));
        var response = new MemoryStream();

        var store = await LlmLogStore.FromJsonlAsync(new AsyncOnly(body));
        await store.Query().Filter("tokens_input < 2").Select("model").WriteToAsync(new AsyncOnly(response), ResultFormat.Csv);
        await store.Query().Aggregate().WriteToAsync(new AsyncOnly(response), ResultFormat.Jsonl);

        Assert.Equal(Logs, store.ToList());
        Assert.Equal("model\nm0\nm1\n{\"count\":5000}\n", Encoding.UTF8.GetString(response.ToArray()));
    }

    [Fact]
    public async Task Results_stream_stop_with_their_reader_and_pass_on_a_fault()
    {
        var store = LlmLogStore.FromRecords(Logs);
        using var stop = new CancellationTokenSource();
        int made = 0;

        Assert.Equal(Logs, await store.AsAsyncEnumerable().ToListAsync());
        Assert.Equal(1, await store.Select(e => ++made).AsAsyncEnumerable().FirstAsync());
        Assert.InRange(made, 1, Logs.Count / 2);
        await Assert.ThrowsAsync<DivideByZeroException>(
            async () => await store.Select(e => 1 / (e.TokensInput - 4000)).AsAsyncEnumerable().ToListAsync());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var log in store.AsAsyncEnumerable().WithCancellation(stop.Token))
            {
                await stop.CancelAsync();
            }
        });
    }

    private sealed class AsyncOnly(Stream inner) : Stream
    {
        public override bool CanRead => true;

        public override bool CanWrite => true;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            inner.ReadAsync(buffer, cancellationToken);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            inner.WriteAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException("Synchronous read.");

        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException("Synchronous write.");

        public override void Flush() => throw new InvalidOperationException("Synchronous flush.");

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
