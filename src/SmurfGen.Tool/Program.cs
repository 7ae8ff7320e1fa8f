using System.Text;
using SmurfGen.Tool.Commands;

// Messages and units hold θ, µ and ², which Windows' default code pages lack.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await Cli.RunAsync(args, Console.Out, Console.Error);
