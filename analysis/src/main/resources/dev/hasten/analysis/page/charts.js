// Draws every element that has a data-chart, which is a Page.Chart as JSON. Tooltips are drawn, not parsed as HTML.
// Each type starts from a line chart's options, and changes them.
const chartTypes = {
  line(option) {
    option.xAxis.scale = true;
  },

  calibration(option, {colour}) {
    option.xAxis.max = option.yAxis.max = 100;
    option.series.forEach(one => Object.assign(one, {showSymbol: true, symbolSize: point => 5 + 3 * Math.log10(point[2])}));
    option.series.push({
      type: 'line', data: [[0, 0], [100, 100]], symbol: 'none', tooltip: {show: false},
      lineStyle: {type: 'dashed', width: 1, color: colour('quiet')},
    });
  },

  // Percentages over time.
  time(option, {element}) {
    element.style.height = '15rem';
    Object.assign(option.xAxis, {type: 'time', splitNumber: 3});
    option.xAxis.axisLabel.formatter = {month: '{d} {MMM}', day: '{d} {MMM}'};
    Object.assign(option.yAxis, {max: 100, interval: 25, nameGap: 34});
    Object.assign(option.grid, {left: 32, bottom: 12});
    option.series.forEach(one => Object.assign(one, {showSymbol: true, symbolSize: 6}));
  },

  bar(option, {chart, element}) {
    element.style.height = 100 + Math.min(24 * chart.categories.length, 8000) + 'px';
    Object.assign(option.yAxis, {type: 'category', data: chart.categories, inverse: true, axisTick: {show: false}});
    Object.assign(option.yAxis.axisLabel, {width: Math.min(220, element.clientWidth / 3), overflow: 'truncate'});
    Object.assign(option.grid, {left: 28, top: option.legend.show ? 44 : 16});
    option.xAxis.minInterval = 1;
    option.series.forEach(one => Object.assign(one, {type: 'bar', stack: 'all', barWidth: '60%', lineStyle: undefined}));
    option.series.slice(1).slice(-1).forEach(last => last.itemStyle = {
      decal: {dashArrayX: [1, 0], dashArrayY: [2, 4], rotation: Math.PI / 4, color: 'rgba(255, 255, 255, 0.55)'},
    });
  },

  // The first series is the time before each bar.
  gantt(option, drawing) {
    chartTypes.bar(option, drawing);
    const marks = Object.entries(drawing.chart.marks);
    const color = drawing.colour('ink');
    option.series[0].itemStyle = {color: 'transparent'};
    option.series[0].markLine = {
      symbol: 'none', silent: true, lineStyle: {color}, label: {formatter: '{b}', position: 'start', color},
      data: marks.map(([name, xAxis]) => ({name, xAxis})),
    };
    option.xAxis.max = range => Math.ceil(Math.max(range.max, ...marks.map(([, period]) => period + 1)));
    option.grid.top = 54;
    option.legend.data.shift();
    },

  map(option, drawing) {
    const {chart, colour, element} = drawing;
    const {name, data} = option.series[1];
    option.legend.show = false;
    chartTypes.bar(option, drawing);
    Object.assign(option.xAxis, {type: 'category', data: chart.series.columns, axisTick: {show: false}});
    option.tooltip.trigger = 'item';
    option.visualMap = {
      show: false, min: 0, max: Math.max(1e-9, ...data.map(cell => cell[2])),
      inRange: {color: [colour('wash'), colour('first')], colorAlpha: [0.6, 0.55]},
    };
    const roomy = element.clientWidth > 34 * chart.series.columns.length;
    option.series = [{
      name, data, type: 'heatmap', itemStyle: {borderColor: colour('panel'), borderWidth: 2},
      label: {show: true, color: colour('ink'), fontSize: 11, formatter: ({value}) => value[2] ? (roomy ? `${value[2]}` : '•') : ''},
    }];
  },
};

function drawChart(element) {
  const chart = JSON.parse(element.dataset.chart);
  const colour = name => getComputedStyle(element).getPropertyValue('--' + name).trim();
  const {fontFamily} = getComputedStyle(element);
  const axis = (name, nameGap) => ({
    name, nameGap, nameLocation: 'middle', nameTextStyle: {color: colour('quiet')},
    axisLabel: {color: colour('quiet'), fontFamily, hideOverlap: true},
    axisLine: {lineStyle: {color: colour('rule')}}, splitLine: {lineStyle: {color: colour('rule')}},
  });
  const series = Object.entries(chart.series).map(([name, data], number) => ({
    name, data, type: 'line', symbol: ['circle', 'diamond', 'triangle'][number], showSymbol: false,
    lineStyle: {type: ['solid', 'dashed', 'dotted'][number]},
  }));
  const option = {
    animation: false,
    textStyle: {fontFamily},
    color: ['first', 'second', 'third'].map(colour),
    grid: {left: 44, right: 28, top: 40, bottom: 36, containLabel: true},
    legend: {show: series.length > 1, top: 8, data: series.map(one => one.name), textStyle: {color: colour('ink')}},
    tooltip: {trigger: 'axis', renderMode: 'richText', confine: true},
    xAxis: axis(chart.xLabel, 28),
    yAxis: axis(chart.yLabel, 44),
    series,
  };
  chartTypes[chart.type](option, {chart, colour, element});
  const drawn = echarts.getInstanceByDom(element) || echarts.init(element);
  drawn.resize();
  drawn.setOption(option, true);
}

function drawCharts(within = document) {
  within.querySelectorAll('[data-chart]').forEach(drawChart);
}

function dropCharts(within) {
  within.querySelectorAll('[data-chart]').forEach(element => echarts.dispose(element));
}

drawCharts();
addEventListener('resize', () => drawCharts());
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => drawCharts());
