using System.Buffers;

namespace JsonEngine.Arrow;

/// <summary>Integers of seven bits a byte, lowest first. A signed one keeps its sign in the lowest bit.</summary>
internal static class Varint
{
    public static ulong Read(ref ReadOnlySpan<byte> bytes)
    {
        ulong value = 0;
        for (int index = 0; index < Math.Min(bytes.Length, 10); index++)
        {
            value |= (ulong)(bytes[index] & 0x7F) << (7 * index);
            if (bytes[index] < 0x80)
            {
                bytes = bytes[(index + 1)..];
                return value;
            }
        }

        throw new InvalidDataException("A number is cut short.");
    }

    public static long Signed(ulong value) => (long)(value >> 1) ^ -(long)(value & 1);

    public static void Write(IBufferWriter<byte> output, ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            output.Write([(byte)(value | 0x80)]);
        }

        output.Write([(byte)value]);
    }

    public static void WriteSigned(IBufferWriter<byte> output, long value) => Write(output, (ulong)((value << 1) ^ (value >> 63)));
}
