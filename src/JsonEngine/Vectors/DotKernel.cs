using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using JsonEngine.Simd;

namespace JsonEngine.Vectors;

/// <summary>Inner products of a tile of queries with the high halves of a block. The sums stay in registers, one lane a row.</summary>
internal static unsafe class DotKernel
{
    private interface ITile
    {
        static abstract int Queries { get; }
    }

    /// <summary>The most queries whose sums fit in the registers beside the rows.</summary>
    public static int TileSize(VectorWidth width) => width == VectorWidth.Bits512 ? 6 : 5;

    /// <summary>Reads the tile as [dimension][query], padded to whole pairs, and writes the products as [query][row].</summary>
    public static void Multiply(VectorWidth width, VectorBlock block, ReadOnlySpan<float> tile, Span<float> products)
    {
        int queries = tile.Length / (2 * block.Pairs);
        Debug.Assert(queries is > 0 and <= 6 && tile.Length == queries * 2 * block.Pairs, "The kernel reads whole pairs of each query.");
        fixed (float* input = tile, output = products[..(queries * VectorBlock.Rows)])
        {
            switch (width)
            {
                case VectorWidth.Bits512:
                    At<Simd512<float>, Vector512<float>>.Multiply(queries, block, input, output);
                    break;
                case VectorWidth.Bits256:
                    At<Simd256<float>, Vector256<float>>.Multiply(queries, block, input, output);
                    break;
                default:
                    At<Simd128<float>, Vector128<float>>.Multiply(queries, block, input, output);
                    break;
            }
        }
    }

    private static class At<TSimd, TVector>
        where TSimd : struct, ISimd<TVector, float>
        where TVector : struct
    {
        public static void Multiply(int queries, VectorBlock block, float* tile, float* products)
        {
            delegate*<float*, nuint, float*, float*, void> multiply = queries switch
            {
                1 => &MultiplyStrip<One>,
                2 => &MultiplyStrip<Next<One>>,
                3 => &MultiplyStrip<Next<Next<One>>>,
                4 => &MultiplyStrip<Next<Next<Next<One>>>>,
                5 => &MultiplyStrip<Next<Next<Next<Next<One>>>>>,
                _ => &MultiplyStrip<Next<Next<Next<Next<Next<One>>>>>>,
            };

            for (int row = 0; row < VectorBlock.Rows; row += (IsWide(queries) ? 4 : 2) * TSimd.Count)
            {
                multiply((float*)block.HighOf(row), (nuint)(block.Pairs * VectorBlock.PanelRows), tile, products + row);
            }
        }

        // A strip is four registers of rows where their sums fit: AVX-512 and Arm have 32 registers, the rest 16. Otherwise it is two,
        // since unpacking a register of rows costs as much as a multiplication and should serve as many queries as can be.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool IsWide(int queries) => queries <= 2 || TSimd.Count == 16 || AdvSimd.Arm64.IsSupported;

        // The tile's size is a constant in each instantiation, so the compiler drops the sums that it does not use.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void MultiplyStrip<TTile>(float* words, nuint panelLength, float* tile, float* products)
            where TTile : struct, ITile
        {
            Strip s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
            var highMask = TSimd.Create(BitConverter.UInt32BitsToSingle(0xFFFF_0000));
            for (float* end = words + panelLength; words < end; words += VectorBlock.PanelRows, tile += 2 * TTile.Queries)
            {
                var a = TSimd.ShiftLeft(Load<TTile>(words, 0, panelLength), 16);
                var b = TSimd.ShiftLeft(Load<TTile>(words, 1, panelLength), 16);
                var c = TSimd.ShiftLeft(Load<TTile>(words, 2, panelLength), 16);
                var d = TSimd.ShiftLeft(Load<TTile>(words, 3, panelLength), 16);
                s0.Add<TTile>(0, a, b, c, d, tile);
                s1.Add<TTile>(1, a, b, c, d, tile);
                s2.Add<TTile>(2, a, b, c, d, tile);
                s3.Add<TTile>(3, a, b, c, d, tile);
                s4.Add<TTile>(4, a, b, c, d, tile);
                s5.Add<TTile>(5, a, b, c, d, tile);

                a = TSimd.And(highMask, Load<TTile>(words, 0, panelLength));
                b = TSimd.And(highMask, Load<TTile>(words, 1, panelLength));
                c = TSimd.And(highMask, Load<TTile>(words, 2, panelLength));
                d = TSimd.And(highMask, Load<TTile>(words, 3, panelLength));
                s0.Add<TTile>(0, a, b, c, d, tile + TTile.Queries);
                s1.Add<TTile>(1, a, b, c, d, tile + TTile.Queries);
                s2.Add<TTile>(2, a, b, c, d, tile + TTile.Queries);
                s3.Add<TTile>(3, a, b, c, d, tile + TTile.Queries);
                s4.Add<TTile>(4, a, b, c, d, tile + TTile.Queries);
                s5.Add<TTile>(5, a, b, c, d, tile + TTile.Queries);
            }

            s0.Store<TTile>(0, products);
            s1.Store<TTile>(1, products);
            s2.Store<TTile>(2, products);
            s3.Store<TTile>(3, products);
            s4.Store<TTile>(4, products);
            s5.Store<TTile>(5, products);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Load<TTile>(float* words, int register, nuint panelLength)
            where TTile : struct, ITile
        {
            nuint row = (nuint)(register * TSimd.Count);
            return register < 2 || IsWide(TTile.Queries)
                ? TSimd.Load(in *words, (row / VectorBlock.PanelRows * panelLength) + (row % VectorBlock.PanelRows))
                : default;
        }

        /// <summary>One value for each of two or four registers' worth of rows.</summary>
        private struct Strip
        {
            public TVector A, B, C, D;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void Add<TTile>(int query, TVector a, TVector b, TVector c, TVector d, float* values)
                where TTile : struct, ITile
            {
                if (query < TTile.Queries)
                {
                    var value = TSimd.Create(values[query]);
                    A = TSimd.MultiplyAdd(a, value, A);
                    B = TSimd.MultiplyAdd(b, value, B);
                    if (IsWide(TTile.Queries))
                    {
                        C = TSimd.MultiplyAdd(c, value, C);
                        D = TSimd.MultiplyAdd(d, value, D);
                    }
                }
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public readonly void Store<TTile>(int query, float* products)
                where TTile : struct, ITile
            {
                if (query < TTile.Queries)
                {
                    ref float first = ref products[query * VectorBlock.Rows];
                    TSimd.Store(A, ref first, 0);
                    TSimd.Store(B, ref first, (nuint)TSimd.Count);
                    if (IsWide(TTile.Queries))
                    {
                        TSimd.Store(C, ref first, (nuint)(2 * TSimd.Count));
                        TSimd.Store(D, ref first, (nuint)(3 * TSimd.Count));
                    }
                }
            }
        }
    }

    private readonly struct One : ITile
    {
        public static int Queries => 1;
    }

    private readonly struct Next<TTile> : ITile
        where TTile : struct, ITile
    {
        public static int Queries => TTile.Queries + 1;
    }
}
