using System;
using SmurfGen;

namespace User
{
    /// <summary>Functions in C# 7.3, which every project takes.</summary>
    public static partial class Maths
    {
        /// <summary>Has a table of every count.</summary>
        [SmurfApprox(StreamLength = 64, Verilog = true)]
        public static double Distance(double x, double y) => Math.Sqrt((x * x) + (y * y));

        /// <summary>Has too many codes for one.</summary>
        [SmurfApprox(StreamLength = 128, States = 3, Gate = SmurfGate.SigmaDelta)]
        public static (float Sum, float Product) Mix(float x, [SmurfRange(-1, 1)] float y, float z) =>
            (x + y + z, x * y * z);
    }
}
