namespace JsonEngine.Simd;

/// <summary>
/// Vector operations at one width, so that a kernel is written once and compiled for each.
/// A comparison returns one bit a lane, the first lane lowest.
/// </summary>
internal interface ISimd<TVector, T>
    where TVector : struct
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Create(T value);

    static abstract TVector Load(ref readonly T source, nuint offset);

    static abstract void Store(TVector value, ref T destination, nuint offset);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>left * right + addend, fused for floats where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    static abstract TVector And(TVector left, TVector right);

    /// <summary>Shifts the bits of each lane, whatever its type.</summary>
    static abstract TVector ShiftLeft(TVector value, int bits);

    static abstract TVector Min(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    static abstract T Sum(TVector value);

    static abstract ulong Equal(TVector left, TVector right);

    static abstract ulong LessOrEqual(TVector left, TVector right);

    static abstract ulong Less(TVector left, TVector right);

    /// <summary>For 32-bit lanes: loads one byte for each.</summary>
    static abstract TVector LoadWidened(ref readonly byte source);

    /// <summary>For 32-bit lanes: loads one 16-bit number for each.</summary>
    static abstract TVector LoadWidened(ref readonly ushort source);
}
