using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JsonEngine.Simd;

/// <summary>
/// The vector steps of parsing at one width. Each returns a bit a byte, the first byte lowest. A "stop" is a byte at which
/// the plain part of a string ends: a quote, a backslash or a control code. Flipping bit 1 turns the quote into 0x20 and
/// leaves control codes below it, so one comparison finds both.
/// </summary>
internal unsafe interface IByteScan
{
    static abstract uint Quotes32(byte* text);

    static abstract uint Stops32(byte* text);

    static abstract ulong Stops64(byte* text);

    static abstract uint Equal32(byte* text, ref byte other);

    static abstract ulong Find64(byte* text, byte value);
}

internal readonly unsafe struct Scan128 : IByteScan
{
    [MethodImpl(Hot.Inline)]
    public static uint Quotes32(byte* text) =>
        Vector128.Equals(Vector128.Load(text), Vector128.Create((byte)'"')).ExtractMostSignificantBits()
        | Vector128.Equals(Vector128.Load(text + 16), Vector128.Create((byte)'"')).ExtractMostSignificantBits() << 16;

    [MethodImpl(Hot.Inline)]
    public static uint Stops32(byte* text) => Stops16(text) | Stops16(text + 16) << 16;

    [MethodImpl(Hot.Inline)]
    public static ulong Stops64(byte* text) => Stops32(text) | (ulong)Stops32(text + 32) << 32;

    [MethodImpl(Hot.Inline)]
    public static uint Equal32(byte* text, ref byte other) =>
        Vector128.Equals(Vector128.Load(text), Vector128.LoadUnsafe(ref other)).ExtractMostSignificantBits()
        | Vector128.Equals(Vector128.Load(text + 16), Vector128.LoadUnsafe(ref other, 16)).ExtractMostSignificantBits() << 16;

    [MethodImpl(Hot.Inline)]
    public static ulong Find64(byte* text, byte value) =>
        Find16(text, value) | Find16(text + 16, value) << 16 | Find16(text + 32, value) << 32 | Find16(text + 48, value) << 48;

    [MethodImpl(Hot.Inline)]
    private static ulong Find16(byte* text, byte value) =>
        Vector128.Equals(Vector128.Load(text), Vector128.Create(value)).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    private static uint Stops16(byte* text)
    {
        var bytes = Vector128.Load(text);
        return (Vector128.LessThanOrEqual(bytes ^ Vector128.Create((byte)2), Vector128.Create((byte)0x20))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\\'))).ExtractMostSignificantBits();
    }
}

internal readonly unsafe struct Scan256 : IByteScan
{
    [MethodImpl(Hot.Inline)]
    public static uint Quotes32(byte* text) =>
        Vector256.Equals(Vector256.Load(text), Vector256.Create((byte)'"')).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    public static uint Stops32(byte* text)
    {
        var bytes = Vector256.Load(text);
        return (Vector256.LessThanOrEqual(bytes ^ Vector256.Create((byte)2), Vector256.Create((byte)0x20))
            | Vector256.Equals(bytes, Vector256.Create((byte)'\\'))).ExtractMostSignificantBits();
    }

    [MethodImpl(Hot.Inline)]
    public static ulong Stops64(byte* text) => Stops32(text) | (ulong)Stops32(text + 32) << 32;

    [MethodImpl(Hot.Inline)]
    public static uint Equal32(byte* text, ref byte other) =>
        Vector256.Equals(Vector256.Load(text), Vector256.LoadUnsafe(ref other)).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    public static ulong Find64(byte* text, byte value) =>
        Vector256.Equals(Vector256.Load(text), Vector256.Create(value)).ExtractMostSignificantBits()
        | (ulong)Vector256.Equals(Vector256.Load(text + 32), Vector256.Create(value)).ExtractMostSignificantBits() << 32;
}

internal readonly unsafe struct Scan512 : IByteScan
{
    [MethodImpl(Hot.Inline)]
    public static uint Quotes32(byte* text) => Scan256.Quotes32(text);

    [MethodImpl(Hot.Inline)]
    public static uint Stops32(byte* text) => Scan256.Stops32(text);

    [MethodImpl(Hot.Inline)]
    public static ulong Stops64(byte* text)
    {
        var bytes = Vector512.Load(text);
        return (Vector512.LessThanOrEqual(bytes ^ Vector512.Create((byte)2), Vector512.Create((byte)0x20))
            | Vector512.Equals(bytes, Vector512.Create((byte)'\\'))).ExtractMostSignificantBits();
    }

    [MethodImpl(Hot.Inline)]
    public static uint Equal32(byte* text, ref byte other) => Scan256.Equal32(text, ref other);

    [MethodImpl(Hot.Inline)]
    public static ulong Find64(byte* text, byte value) =>
        Vector512.Equals(Vector512.Load(text), Vector512.Create(value)).ExtractMostSignificantBits();
}
