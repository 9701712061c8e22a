using JsonEngine.Columns;

namespace JsonEngine.Loading;

/// <summary>Writes and reads a <see cref="Shape"/>, so that inferring the columns of indexed lines needs no look at them.</summary>
internal static class StoredShape
{
    public static byte[] ToBytes(Shape shape) => BinaryForm.Of(writer => Write(writer, shape));

    public static Shape Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return Read(reader, new Shape());
    }

    /// <summary>See <see cref="StoredColumn.Key"/>.</summary>
    public static string KeyOf(ColumnInfo column) => $"{(column.Parent is null ? "" : KeyOf(column.Parent))}\0{column.Field.Name}";

    private static void Write(BinaryWriter writer, Shape shape)
    {
        writer.Write7BitEncodedInt((int)shape.Kinds);
        writer.Write7BitEncodedInt(shape.Members.Count);
        foreach (var (name, member) in shape.Members)
        {
            writer.Write(name);
            Write(writer, member);
        }

        writer.Write(shape.Element is not null);
        if (shape.Element is { } element)
        {
            Write(writer, element);
        }
    }

    private static Shape Read(BinaryReader reader, Shape shape)
    {
        shape.Add((ValueKinds)reader.Read7BitEncodedInt());
        for (int members = reader.Read7BitEncodedInt(); members > 0; members--)
        {
            shape.Members.Add(reader.ReadString(), Read(reader, new Shape()));
        }

        if (reader.ReadBoolean())
        {
            Read(reader, shape.Element ?? new Shape());
        }

        return shape;
    }
}
