using System.Reflection;
using MathNet.Numerics;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Reader.Tests;

public class LibraryTests
{
    private static readonly Type[] Numbers =
        [typeof(double), typeof(float), typeof(int), typeof(long), typeof(bool), typeof(MidpointRounding)];

    [Theory]
    [InlineData(typeof(Math))]
    [InlineData(typeof(MathF))]
    [InlineData(typeof(double))]
    [InlineData(typeof(float))]
    [InlineData(typeof(int))]
    [InlineData(typeof(SpecialFunctions))]
    [InlineData(typeof(Trig))]
    public void EveryMemberAgreesWithTheCompiledCall(Type type)
    {
        // The runtime leaves these to the processor, at least for NaN and signed zeros.
        MethodInfo[] methods = [.. Members(type).Where(m => !EndsWith(m, "Estimate") && !EndsWith(m, "Native"))];
        UserCode code = UserCode.Class(string.Join("\n", methods.Select(Caller)));
        Assert.NotEmpty(methods);
        for (int index = 0; index < methods.Length; index++)
        {
            bool guarded = type == typeof(SpecialFunctions) && methods[index].GetParameters().Length > 1;
            double[][] points = guarded
                ? [.. Points.Ordinary.Select(p => p.Select(x => Math.Abs(x) / 4 + (x < 0 ? 0 : 1)).ToArray())]
                : Points.All;
            code.AssertAgrees($"{methods[index].Name}{index}", points);
        }
    }

    [Fact]
    public void NoMathNetCallHangs()
    {
        int turnedAway = 0;
        foreach (MethodInfo method in Members(typeof(SpecialFunctions)))
        {
            LibraryCall call = Library.Find(SignatureOf(method))!;
            foreach (double[] point in Points.All)
            {
                Slot[] arguments = Slots(method, point);
                turnedAway += Record.Exception(() => call.Steps(arguments, 0)) is EvaluationException ? 1 : 0;
                _ = Record.Exception(() => call.Steps(arguments, 0) + call.Invoke(arguments, 0));
            }
        }

        Assert.InRange(turnedAway, 1, 200);
    }

    [Theory]
    [InlineData(typeof(Math))]
    [InlineData(typeof(MathF))]
    [InlineData(typeof(double))]
    [InlineData(typeof(float))]
    [InlineData(typeof(BitConverter))]
    public void PortableMembersMatchTheRuntimes(Type type)
    {
        List<string> faults = [];
        foreach (MethodInfo method in Members(type).Where(method => !EndsWith(method, "Native")))
        {
            LibraryCall host = Library.Find(SignatureOf(method))!;
            LibraryCall? portable = Library.Resolve(SignatureOf(method), useHost: false);
            Assert.True(portable is not null, $"{method} has no portable form.");

            // The sign of NaN is unspecified, and some of these show it.
            foreach (double[] point in Points.All.Where(p => method.ReturnType != typeof(int) || !p.Any(double.IsNaN)))
            {
                double expected = Run(host, method, point);
                double actual = Run(portable, method, point);
                double tolerance = method.ReturnType == typeof(float) ? 2e-6 : 1e-14;
                if (!expected.Equals(actual) && !(Math.Abs(expected - actual) <= tolerance * Math.Abs(expected)))
                {
                    faults.Add($"{method} at {string.Join(", ", point[..3])}: {actual}, not {expected}");
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n", faults));
    }

    [Fact]
    public void PortableFusedMultiplyAddAndScaleAreExact()
    {
        var random = new Random(2);
        double Next(int exponents) => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-exponents, exponents));
        for (int trial = 0; trial < 5000; trial++)
        {
            double x = Next(600);
            double y = Next(600);
            int n = random.Next(-1600, 1600);
            double z = trial % 2 == 0 ? -x * y : Next(1070);
            Assert.Equal(Math.FusedMultiplyAdd(x, y, z), PortableBits.FusedMultiplyAdd(x, y, z));
            Assert.Equal(Math.ScaleB(x, n), PortableBits.ScaleB(x, n));
        }
    }

    private static IEnumerable<MethodInfo> Members(Type type) => type
        .GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Where(method => !method.IsSpecialName && !method.IsGenericMethod && Numbers.Contains(method.ReturnType)
            && method.GetParameters().All(parameter => Numbers.Contains(parameter.ParameterType)));

    private static bool EndsWith(MethodInfo method, string suffix) =>
        method.Name.EndsWith(suffix, StringComparison.Ordinal);

    private static string Caller(MethodInfo method, int index)
    {
        string arguments =
            string.Join(", ", method.GetParameters().Select(p => $"({p.ParameterType.Name})x{p.Position}"));
        return $"public static double {method.Name}{index}(double x0, double x1, double x2) => "
            + $"{method.DeclaringType}.{method.Name}({arguments})"
            + (method.ReturnType == typeof(bool) ? " ? 1 : 0;" : ";");
    }

    private static string SignatureOf(MethodInfo method) =>
        Library.Signature(
            method.DeclaringType!.FullName!, method.Name, method.GetParameters().Select(p => p.ParameterType.Name));

    private static Slot[] Slots(MethodInfo method, double[] point) =>
    [
        .. method.GetParameters().Zip(point, (parameter, x) => Type.GetTypeCode(parameter.ParameterType) switch
        {
            TypeCode.Double => new Slot { Real = x },
            TypeCode.Single => new Slot { Real = (float)x },
            _ => new Slot { Bits = parameter.ParameterType.IsEnum ? (uint)(int)x % 5 : Math.Min((int)x, 9_999_999) },
        }),
    ];

    /// <summary>The result as a double, or a value that no member returns if it throws.</summary>
    private static double Run(LibraryCall call, MethodInfo method, double[] point)
    {
        var result = new Slot();
        bool isReal = Casts.IsReal(Type.GetTypeCode(method.ReturnType));
        return Record.Exception(() => result.Bits = call.Invoke(Slots(method, point), 0)) is not null ? -12345.678
            : isReal ? result.Real
            : result.Bits;
    }
}
