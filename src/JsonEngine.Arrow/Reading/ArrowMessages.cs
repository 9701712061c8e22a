using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Arrow;

/// <summary>Reads from Arrow's metadata what its library does not tell, and does not heed: the order of the bytes in a number.</summary>
internal static class ArrowMessages
{
    private const int SchemaInFooter = 1;
    private const int SchemaInMessage = 2;
    private const int EndiannessInSchema = 0;

    /// <summary>What each message of a stream starts with, before its length.</summary>
    public static ReadOnlySpan<byte> Mark => [0xFF, 0xFF, 0xFF, 0xFF];

    public static void RequireLittleEndian(SafeFileHandle file, bool isStream)
    {
        // A file ends with its footer, the footer's length and six letters.
        using var reader = new BinaryReader(new FileCursor(file));
        long lengthAt = reader.BaseStream.Position = isStream ? Mark.Length : reader.BaseStream.Length - 10;
        int length = reader.ReadInt32();
        reader.BaseStream.Position = length <= 0 || length > reader.BaseStream.Length
            ? throw new InvalidDataException("Its schema has an invalid length.")
            : isStream ? lengthAt + sizeof(int) : lengthAt - length;
        byte[] flat = reader.ReadBytes(length);
        int schema = FieldOf(flat, Follow(flat, 0), isStream ? SchemaInMessage : SchemaInFooter)
            ?? throw new InvalidDataException("It has no schema.");
        if (FieldOf(flat, Follow(flat, schema), EndiannessInSchema) is { } endianness && flat[endianness] != 0)
        {
            throw new NotSupportedException("It is big-endian. Write it again on a little-endian machine, or as Parquet.");
        }
    }

    private static int Follow(byte[] flat, int pointer) => pointer + BinaryPrimitives.ReadInt32LittleEndian(flat.AsSpan(pointer));

    // A FlatBuffers table points back to a list: its own size, the table's, and then each field's place, which is zero for a default.
    private static int? FieldOf(byte[] flat, int table, int field)
    {
        var places = flat.AsSpan(table - BinaryPrimitives.ReadInt32LittleEndian(flat.AsSpan(table)));
        int entry = sizeof(ushort) * (2 + field);
        return entry < BinaryPrimitives.ReadUInt16LittleEndian(places)
            && BinaryPrimitives.ReadUInt16LittleEndian(places[entry..]) is > 0 and var place
            ? table + place
            : null;
    }
}
