using JsonEngine.Columns;
using JsonEngine.Storage;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>
/// One try at sending all that is new. The bookmark moves only past what the server acknowledged, so after any failure the next
/// pass sends the rest again, under the same keys.
/// </summary>
internal sealed class ShippingPass(ClickHouseTable table, Destination destination, TableSchema schema, ReadOptions reading, int batchBytes)
{
    private readonly LineParser _parser = new(schema, reading);

    public async Task RunAsync(
        string activePath, ChannelCheckpoint checkpoint, Bookmark saved, Action<ShipResult> onShipped, CancellationToken cancellation)
    {
        using var tail = ChannelTail.Open(activePath, saved.Position);
        if (tail.Restarted)
        {
            reading.OnWarning?.Invoke(
                $"{activePath} was truncated or replaced, and is shipped from its start. Any lines that it had before will count twice.");
        }

        for (var batch = Prepare(tail, saved); batch is not null;)
        {
            var sending = batch.Result.Rows == 0 ? Task.CompletedTask : SendAsync(batch, cancellation);
            var current = batch;
            try
            {
                // The next batch is parsed and packed while the server stores this one.
                batch = Prepare(tail, current.End);
            }
            finally
            {
                await sending.ConfigureAwait(false);
                saved = current.End.SaveTo(checkpoint);
                current.Report.Publish(reading);
                onShipped(current.Result);
            }
        }

        // Rolled files that had nothing new are finished too, and retention may take them.
        if (!tail.Position.Equals(saved.Position))
        {
            (saved with { Position = tail.Position }).SaveTo(checkpoint);
        }
    }

    private async Task SendAsync(Batch batch, CancellationToken cancellation)
    {
        try
        {
            await table.Server.InsertAsync(batch.Body, destination.Traits.InsertSettings, cancellation).ConfigureAwait(false);
        }
        catch (ClickHouseException error) when (error.IsTooLarge && batch.OnlyLine is null)
        {
            throw new BatchTooLargeException((int)batch.Result.Bytes);
        }
        catch (ClickHouseException error) when (error.IsTooLarge)
        {
            throw new ClickHouseException(
                $"{batch.OnlyLine} is refused for its size even when sent alone. Raise the limit on a request's body. {error.Message}",
                isTransient: false,
                error.Code,
                error);
        }
    }

    // The loader takes a number that is too large as missing, which the column of a required field has no way to say.
    private void WarnOfZeros(NewLines block, ParsedLines lines)
    {
        foreach (var column in destination.Insert.Required.Where(column => lines.Segments.Any(rows => rows[column.Index].HasNulls)))
        {
            reading.OnWarning?.Invoke($"{block.Path} has a '{column}' that cannot be held, which {table.Name} stores as 0.");
        }
    }

    private Batch? Prepare(ChannelTail tail, Bookmark start)
    {
        if (tail.Read(batchBytes) is not { } block)
        {
            return null;
        }

        var lines = _parser.Parse(block);
        WarnOfZeros(block, lines);
        bool isOneLine = !block.Bytes.Span.TrimEnd((byte)'\n').Contains((byte)'\n');
        return new(
            destination.Insert.Encode(lines, start),
            new ShipResult(lines.Origins.Count, block.Bytes.Length, lines.Report.SkippedLines),
            lines.Report,
            start with { Position = tail.Position, Offset = start.Offset + block.Bytes.Length },
            isOneLine ? FormattableString.Invariant($"Line {block.FirstLine} of {block.Path}") : null);
    }

    private sealed record Batch(ReadOnlyMemory<byte> Body, ShipResult Result, ReadReport Report, Bookmark End, string? OnlyLine);
}

/// <summary>The signal that lines of so many bytes were refused together, and are to be sent in smaller batches.</summary>
internal sealed class BatchTooLargeException(int bytes) : Exception
{
    public int Bytes => bytes;
}
