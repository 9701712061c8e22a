using System.Security.Cryptography;
using System.Text.Json;
using JsonEngine.Storage;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>What a shipper keeps in its checkpoint: how far it has come, and what it numbers rows by.</summary>
/// <param name="Position">In the files, after the last line that the server acknowledged.</param>
/// <param name="Offset">The bytes before that position, also those of files that are gone.</param>
/// <param name="Source">See <see cref="Tables.RowKey.Source"/>.</param>
/// <param name="TableId">The table that has those lines, once it has been reached.</param>
internal sealed record Bookmark(ChannelPosition Position, long Offset, ulong Source, string? TableId)
{
    /// <summary>Saves a new bookmark at once: it holds back retention, and its source must outlive a crash in the first insert.</summary>
    public static Bookmark LoadOrStart(ChannelCheckpoint checkpoint) =>
        checkpoint.Load((position, state) => state is { } saved ? Read(position, saved) : null)
        ?? new Bookmark(checkpoint.Load(), 0, BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong))), null)
            .SaveTo(checkpoint);

    public Bookmark SaveTo(ChannelCheckpoint checkpoint)
    {
        checkpoint.Save(Position, WriteState);
        return this;
    }

    private static Bookmark Read(ChannelPosition position, JsonElement state) => new(
        position,
        state.GetProperty("offset").GetInt64(),
        state.GetProperty("source").GetUInt64(),
        state.GetProperty("table_id").GetString());

    private void WriteState(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("offset", Offset);
        writer.WriteNumber("source", Source);
        writer.WriteString("table_id", TableId);
        writer.WriteEndObject();
    }
}
