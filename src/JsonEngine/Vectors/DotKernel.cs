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

    /// <summary>
    /// The most queries whose sums, four registers each, fit beside the rows: 32 registers with AVX-512 and on Arm, else 16.
    /// </summary>
    public static int TileSize(VectorWidth width) => width == VectorWidth.Bits512 ? 6 : AdvSimd.Arm64.IsSupported ? 5 : 2;

    /// <summary>Reads the tile as [dimension][query], padded to whole pairs, and writes the products as [query][row].</summary>
    public static void Multiply(VectorWidth width, VectorBlock block, ReadOnlySpan<float> tile, Span<float> products)
    {
        int queries = tile.Length / (2 * block.Pairs);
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

            for (int row = 0; row < VectorBlock.Rows; row += 4 * TSimd.Count)
            {
                multiply(block.HighWords + (row * block.Pairs), (nuint)(block.Pairs * VectorBlock.PanelRows), tile, products + row);
            }
        }

        // The tile's size is a constant in each instantiation, so the compiler drops the sums that it does not use.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void MultiplyStrip<TTile>(float* words, nuint panelLength, float* tile, float* products)
            where TTile : struct, ITile
        {
            Strip s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
            var highMask = TSimd.Create(BitConverter.UInt32BitsToSingle(0xFFFF_0000));
            nuint b = OffsetOf(1, panelLength), c = OffsetOf(2, panelLength), d = OffsetOf(3, panelLength);
            for (float* end = words + panelLength; words < end; words += VectorBlock.PanelRows, tile += 2 * TTile.Queries)
            {
                Strip rows;
                rows.A = TSimd.ShiftLeft(TSimd.Load(in *words, 0), 16);
                rows.B = TSimd.ShiftLeft(TSimd.Load(in *words, b), 16);
                rows.C = TSimd.ShiftLeft(TSimd.Load(in *words, c), 16);
                rows.D = TSimd.ShiftLeft(TSimd.Load(in *words, d), 16);
                s0.Add<TTile>(0, in rows, tile);
                s1.Add<TTile>(1, in rows, tile);
                s2.Add<TTile>(2, in rows, tile);
                s3.Add<TTile>(3, in rows, tile);
                s4.Add<TTile>(4, in rows, tile);
                s5.Add<TTile>(5, in rows, tile);

                rows.A = TSimd.And(highMask, TSimd.Load(in *words, 0));
                rows.B = TSimd.And(highMask, TSimd.Load(in *words, b));
                rows.C = TSimd.And(highMask, TSimd.Load(in *words, c));
                rows.D = TSimd.And(highMask, TSimd.Load(in *words, d));
                s0.Add<TTile>(0, in rows, tile + TTile.Queries);
                s1.Add<TTile>(1, in rows, tile + TTile.Queries);
                s2.Add<TTile>(2, in rows, tile + TTile.Queries);
                s3.Add<TTile>(3, in rows, tile + TTile.Queries);
                s4.Add<TTile>(4, in rows, tile + TTile.Queries);
                s5.Add<TTile>(5, in rows, tile + TTile.Queries);
            }

            s0.Store<TTile>(0, products);
            s1.Store<TTile>(1, products);
            s2.Store<TTile>(2, products);
            s3.Store<TTile>(3, products);
            s4.Store<TTile>(4, products);
            s5.Store<TTile>(5, products);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static nuint OffsetOf(int register, nuint panelLength) =>
            ((nuint)(register * TSimd.Count / VectorBlock.PanelRows) * panelLength)
                + (nuint)(register * TSimd.Count % VectorBlock.PanelRows);

        /// <summary>One value for each of four registers' worth of rows.</summary>
        private struct Strip
        {
            public TVector A, B, C, D;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void Add<TTile>(int query, in Strip rows, float* values)
                where TTile : struct, ITile
            {
                if (query < TTile.Queries)
                {
                    var value = TSimd.Create(values[query]);
                    A = TSimd.MultiplyAdd(rows.A, value, A);
                    B = TSimd.MultiplyAdd(rows.B, value, B);
                    C = TSimd.MultiplyAdd(rows.C, value, C);
                    D = TSimd.MultiplyAdd(rows.D, value, D);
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
                    TSimd.Store(C, ref first, (nuint)(2 * TSimd.Count));
                    TSimd.Store(D, ref first, (nuint)(3 * TSimd.Count));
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
